using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Jobs;

/// <summary>Rebuilds a run's markets from its frozen inputs. The last few are kept, since a run's chunks all need the same.</summary>
internal sealed class RunLoader
{
    private const int Kept = 8;

    private readonly List<Entry> _recent = [];
    private ValuationSettings? _settings;

    public DayValuation Day(NpgsqlConnection connection, Run run)
    {
        Entry entry;
        lock (_recent)
        {
            entry = _recent.Find(e => e.RunId == run.Id) ?? new Entry(run.Id);
            _recent.Remove(entry);
            _recent.Add(entry);
            if (_recent.Count > Kept)
                _recent.RemoveAt(0);
        }

        lock (entry)
            return entry.Day ??= new DayValuation(MarketIds.Of(connection, run.Id).Load(connection, run.Date), Settings(run));
    }

    private ValuationSettings Settings(Run run) =>
        _settings is { } last && last.Json == run.Settings ? last : _settings = ValuationSettings.FromStored(run.Settings);

    private sealed class Entry(long runId)
    {
        public long RunId => runId;

        public DayValuation? Day { get; set; }
    }
}
