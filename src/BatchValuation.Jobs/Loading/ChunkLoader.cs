using BatchValuation.Analytics;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Jobs.Loading;

/// <summary>Loads a chunk's trades with their events, and with how each stood when it was last priced.</summary>
internal sealed class ChunkLoader
{
    private readonly NpgsqlConnection _connection;
    private readonly RunLoader _runs;
    private readonly Run _run;
    private readonly TradeHistory _history;

    /// <param name="isWorker">Only a worker may use and add to what is remembered of past exercise dates.</param>
    public ChunkLoader(NpgsqlConnection connection, RunLoader runs, Run run, bool isWorker = false)
    {
        (_connection, _runs, _run) = (connection, runs, run);
        var frozen = runs.Inputs(connection, run).Point;
        _history = new TradeHistory(connection, frozen.LastId(InputTable.Trades));
        Exercises = new ExerciseCheckLoader(
            connection,
            run,
            frozen,
            Pricers(run).Markets.Settings,
            remembers: isWorker
        );
    }

    public ExerciseCheckLoader Exercises { get; }

    /// <summary>Trades of the run as it held them, without their past.</summary>
    public List<Outcome<Holding>> Holdings(IReadOnlyList<Trade> trades)
    {
        var bookings = Bookings(_run, trades);
        var builder = Builder(_run, bookings);
        return [.. bookings.Select(booking => Outcome.Of(() => builder.On(_run.Date, booking)))];
    }

    public BookPart Load(Chunk chunk, int threads)
    {
        var trades = InputTable.Trades.LoadUnsorted(_connection, chunk.TradeIds);
        List<BookEntry> entries = _run.PreviousRunId is { } previous
            ? WithPriorValuations(chunk, trades, _connection.FindRun(previous)!, threads)
            : [.. Bookings(_run, trades).Select(booking => BookEntry.Of(booking))];
        Exercises.Load(entries.Where(HasExerciseDate).SelectMany(ToCheck));
        return new BookPart(entries, Exercises.Checks);
    }

    // An unchanged trade whose expiry lies ahead has nothing to check.
    private bool HasExerciseDate(BookEntry entry) =>
        entry.Trade.Expiry <= _run.Date || (entry.Prior is { } prior && !ReferenceEquals(prior.Booking, entry.Booking));

    private IEnumerable<(Booking, DateOnly)> ToCheck(BookEntry entry)
    {
        if (entry.Booking is { } booking)
        {
            yield return (booking, _run.Date);

            // A new decision is judged by what the date's quotes would have said without it.
            if (entry.NewEvents(_run.Date) is { Length: > 0 } news)
                yield return (booking with { Events = [.. booking.Events.Except(news)] }, _run.Date);
        }
        if (entry.Prior is not { } prior || ReferenceEquals(prior.Booking, entry.Booking))
            yield break;
        if (prior.Booking is { } old)
            yield return (old, prior.Run.Date);

        // The cash in between is that of the versions in between.
        foreach (
            var date in entry
                .Booking?.ChangeDates()
                .Append(prior.Run.Date)
                .Where(date => date >= prior.Run.Date && date < _run.Date)
                ?? []
        )
        {
            if (entry.Booking!.On(date) is { } then)
                yield return (then, date);
        }
    }

    private List<BookEntry> WithPriorValuations(Chunk chunk, List<Trade> trades, Run previous, int threads)
    {
        var added = BookChanges.Imports(_connection, chunk.AddedIds);
        var removed = InputTable.Trades.Load(_connection, chunk.RemovedIds).ToDictionary(trade => trade.TradeId);
        List<Trade> ended =
        [
            .. removed.Values.Where(old => !added.ContainsKey(old.TradeId)),
            .. InputTable.Trades.Load(_connection, chunk.UnheldIds),
        ];

        var inPrevious = trades
            .Where(trade => !added.ContainsKey(trade.TradeId))
            .Concat(removed.Values)
            .ToDictionary(trade => trade.TradeId);
        var search = new PriorValuationSearch(_connection, (run, held) => Recompute(run, held, threads));
        var found = search.Find([.. trades, .. ended], previous, inPrevious, chunk.TradeIds);

        var changed = trades.Where(trade => found.TryGetValue(trade.TradeId, out var last) && last.Version != trade);
        _history.Load(changed.Concat(ended).Select(trade => trade.TradeId));
        var events = _runs.Events(_connection, _run);
        var earlier = found
            .Values.Select(last => last.Run)
            .Distinct(ReferenceEqualityComparer.Instance)
            .Cast<Run>()
            .ToDictionary(
                run => run.Id,
                run => (Run: _runs.Earlier(_connection, run), Events: _runs.Events(_connection, run))
            );
        return [.. Bookings(_run, trades).Select(Held), .. ended.Select(Ended)];

        BookEntry Held(Booking booking) =>
            new(booking, PriorOf(booking.Trade, booking))
            {
                Trade = booking.Trade,
                ImportId = added.GetValueOrDefault(booking.Trade.TradeId),
            };

        BookEntry Ended(Trade trade)
        {
            var version = Array.FindLast(_history.Versions(trade.TradeId), version => !(version.ValidFrom > _run.Date));
            var booking =
                version is null || version.TradeDate > _run.Date
                    ? null
                    : _history.BookingOf(version, events[trade.TradeId]);
            booking = booking?.EndsOn() <= _run.Date ? booking : null;
            return new BookEntry(booking, PriorOf(trade, booking), IsInBook: false) { Trade = booking?.Trade ?? trade };
        }

        PriorValuation? PriorOf(Trade trade, Booking? today)
        {
            if (!found.TryGetValue(trade.TradeId, out var last))
                return null;

            var (run, eventsThen) = (earlier[last.Run.Id].Run, earlier[last.Run.Id].Events[trade.TradeId]);
            if (last.Version is null)
            {
                var hadEnded = _history.WasTerminatedBy(trade.TradeId, run.Date) || eventsThen.Any(e => e.EndsTrade());
                return new PriorValuation(run, null, 0)
                {
                    EventsWhenEnded = hadEnded ? Booking.InOrder(eventsThen) : null,
                };
            }

            var isUnchanged = today?.Trade == last.Version && eventsThen.SequenceEqual(events[trade.TradeId]);
            return new PriorValuation(run, isUnchanged ? today : _history.BookingOf(last.Version, eventsThen), last.Npv)
            {
                Risk = last.Risk,
            };
        }
    }

    // A run that is still under way has no prices to read, so they are computed as it will compute them.
    private (double? Npv, KnownRisk? Risk)[] Recompute(Run run, List<Trade> trades, int threads)
    {
        var bookings = Bookings(run, trades);
        var (pricers, builder) = (Pricers(run), Builder(run, bookings));
        var (values, risk) = (new (double? Npv, KnownRisk? Risk)[bookings.Count], _runs.Risk(_connection, run));
        Parallel.For(0, values.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
        {
            try
            {
                var holding = builder.On(run.Date, bookings[i]);
                var npv = pricers.Npv(holding);
                values[i].Npv = npv;
                values[i].Risk = holding.HasExpired(run.Date) ? null : risk?.Of(holding, npv);
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                // That run fails in the same place, and stores as much as has been set.
            }
        });
        return values;
    }

    public List<Booking> Bookings(Run run, IReadOnlyList<Trade> trades)
    {
        var events = _runs.Events(_connection, run);
        var amended = trades
            .Where(trade => trade.ValidFrom is not null)
            .ToLookup(trade => events.Contains(trade.TradeId) || trade.Expiry <= run.Date, trade => trade.TradeId);
        _history.Load([.. amended[true], .. _history.WithEarlierPremiums([.. amended[false]])]);
        return [.. trades.Select(trade => _history.BookingOf(trade, events[trade.TradeId]))];
    }

    private HoldingBuilder Builder(Run run, List<Booking> bookings)
    {
        Exercises.Load(bookings.Select(booking => (booking, run.Date)));
        var settings = Pricers(run).Markets.Settings;
        return new HoldingBuilder(settings, Exercises.Checks, settings.Lifecycle.AutoExercise);
    }

    private Pricers Pricers(Run run) => _runs.Pricers(_connection, run);
}
