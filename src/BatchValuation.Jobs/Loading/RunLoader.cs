using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Jobs.Loading;

/// <summary>
/// Rebuilds a run's markets and events from its frozen inputs. The last few are kept: a run's chunks all need the same,
/// and the next day's explain needs them again.
/// </summary>
internal sealed class RunLoader
{
    private const int Kept = 8;

    private readonly List<Entry> _recent = [];
    private Tuple<string, ValuationSettings>? _lastSettings;

    // A day may hold hundreds of scenarios, so any but these two is kept only while a thread uses it.
    private (DayValuation? Last, DayValuation? Before) _days;

    public DayValuation Day(NpgsqlConnection connection, Run run)
    {
        var entry = Find(run);
        if (entry.Day.TryGetTarget(out var known))
            return Latest(known);

        var previous =
            run.PreviousRunId is { } id && connection.FindRun(id) is { } before ? Earlier(connection, before) : null;
        var day = new DayValuation(Pricers(connection, run), previous, BookData(connection, run));
        lock (entry)
        {
            if (!entry.Day.TryGetTarget(out known))
                entry.Day.SetTarget(known = day);
            return Latest(known);
        }
    }

    public EarlierRun Earlier(NpgsqlConnection connection, Run run) =>
        new(run.Id, Pricers(connection, run), run.Markets);

    public Pricers Pricers(NpgsqlConnection connection, Run run)
    {
        var entry = Find(run);
        lock (entry)
        {
            return entry.Pricers ??= new Pricers(
                new DayMarkets(Inputs(connection, run).Load(connection, run.Date), Settings(connection, run))
            );
        }
    }

    /// <summary>Null if the run measures none.</summary>
    public TradeRisk? Risk(NpgsqlConnection connection, Run run) =>
        Pricers(connection, run) is { Markets.Settings.Risk.Sensitivities: true } pricers
            ? Find(run).Risk ??= new TradeRisk(pricers)
            : null;

    public RunInputs Inputs(NpgsqlConnection connection, Run run) =>
        Find(run).Inputs ??= RunInputs.Of(connection, run.Id);

    /// <summary>By trade id.</summary>
    public ILookup<string, TradeEvent> Events(NpgsqlConnection connection, Run run) =>
        Find(run).Events ??= InputTable
            .Events.Load(connection, Inputs(connection, run)[InputTable.Events])
            .ToLookup(e => e.TradeId);

    private BookData BookData(NpgsqlConnection connection, Run run)
    {
        var (inputs, events) = (Inputs(connection, run), Events(connection, run));
        var (data, lastId) = (inputs.LoadBookData(connection), inputs.Point.LastId(InputTable.Trades));
        string[]? exercised = Pricers(connection, run).Markets.Settings.Lifecycle.AutoExercise
            ? null
            : [.. events.Where(own => own.Any(e => e.Event == EventType.Exercise)).Select(own => own.Key)];
        var twins = TwinSwap.Find(connection, run.Date, lastId, exercised);
        var held = connection.VersionsIn(run.Id, twins.Select(twin => twin.SwapId).Distinct());

        var history = new TradeHistory(connection, lastId);
        history.Load(data.StrayMarks.Select(stray => stray.Mark.TradeId));
        return data with
        {
            StrayMarks = [.. data.StrayMarks.Select(stray => stray with { Booking = Latest(stray.Mark.TradeId) })],
            TwinSwaps = twins
                .Where(twin => IsLive(twin.SwapId))
                .ToLookup(twin => twin.OptionId, twin => held[twin.SwapId]),
        };

        Booking? Latest(string id) =>
            history.Versions(id) is [.., var last] ? history.BookingOf(last, events[id]) : null;

        bool IsLive(string id) =>
            held.TryGetValue(id, out var swap) && !(history.BookingOf(swap, events[id]).EndsOn() <= run.Date);
    }

    // An id alone is not enough: after a dump is restored, it is given to another run.
    private Entry Find(Run run)
    {
        var key = (run.Id, run.CreatedAt, run.Fingerprint);
        lock (_recent)
        {
            var entry = _recent.Find(e => e.Key == key) ?? new Entry(key);
            _recent.Remove(entry);
            _recent.Add(entry);
            if (_recent.Count > Kept)
                _recent.RemoveAt(0);

            return entry;
        }
    }

    private DayValuation Latest(DayValuation day)
    {
        lock (_recent)
            _days = ReferenceEquals(_days.Last, day) ? _days : (day, _days.Last);
        return day;
    }

    public ValuationSettings Settings(NpgsqlConnection connection, Run run) =>
        _lastSettings is var (text, settings) && text == run.Settings
            ? settings
            : (_lastSettings = new(run.Settings, connection.Settings(run.Settings))).Item2;

    private sealed class Entry((long, DateTimeOffset, string) key)
    {
        public (long, DateTimeOffset, string) Key => key;

        public Pricers? Pricers { get; set; }

        public RunInputs? Inputs { get; set; }

        public ILookup<string, TradeEvent>? Events { get; set; }

        public TradeRisk? Risk { get; set; }

        public WeakReference<DayValuation> Day { get; } = new(null!);
    }
}
