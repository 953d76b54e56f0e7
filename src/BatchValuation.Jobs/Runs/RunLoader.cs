using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Jobs.Runs;

/// <summary>
/// Rebuilds a run's markets from its frozen inputs. The last few are kept: a run's chunks all need the same, and the
/// next day's explain needs them again.
/// </summary>
internal sealed class RunLoader
{
    private const int Kept = 8;

    private readonly List<Entry> _recent = [];
    private ValuationSettings? _settings;

    public DayValuation Day(NpgsqlConnection connection, Run run)
    {
        var entry = Find(run);
        if (entry.Day is { } known)
            return known;
        var previous =
            run.PreviousRunId is { } id && connection.FindRun(id) is { } before
                ? new PreviousDay(id, Pricers(connection, before), before.Markets)
                : null;
        var day = new DayValuation(Pricers(connection, run), previous);
        lock (entry)
            return entry.Day ??= day;
    }

    public Pricers Pricers(NpgsqlConnection connection, Run run)
    {
        var entry = Find(run);
        lock (entry)
        {
            return entry.Pricers ??= new Pricers(
                new DayMarkets(MarketIds.Of(connection, run.Id).Load(connection, run.Date), Settings(run))
            );
        }
    }

    private Entry Find(Run run)
    {
        lock (_recent)
        {
            var entry = _recent.Find(e => e.RunId == run.Id) ?? new Entry(run.Id);
            _recent.Remove(entry);
            _recent.Add(entry);
            if (_recent.Count > Kept)
                _recent.RemoveAt(0);
            return entry;
        }
    }

    private ValuationSettings Settings(Run run) =>
        _settings is { } last && last.Json == run.Settings
            ? last
            : _settings = ValuationSettings.FromStored(run.Settings);

    private sealed class Entry(long runId)
    {
        public long RunId => runId;

        public Pricers? Pricers { get; set; }

        public DayValuation? Day { get; set; }
    }
}
