using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Jobs.Loading;

/// <param name="Version">Null if the run did not hold the trade.</param>
internal sealed record LastValued(Run Run, Trade? Version, double Npv, KnownRisk? Risk = null);

/// <summary>Walks back along the runs to the last that priced each trade, or that did not hold it.</summary>
/// <param name="recompute">The values that a run under way will store; null where it will store none.</param>
internal sealed class PriorValuationSearch(
    NpgsqlConnection connection,
    Func<Run, List<Trade>, (double? Npv, KnownRisk? Risk)[]> recompute
)
{
    private readonly Dictionary<string, LastValued> _found = [];
    private readonly Dictionary<long, (Run Run, List<Trade> Trades)> _waiting = [];

    /// <param name="inPrevious">
    /// The versions that the previous run held, which its successor's chunk already knows.
    /// </param>
    /// <param name="neighbours">The ids of most of the trades' rows, in the order of their names.</param>
    /// <returns>By trade id. A trade is missing if no run says how it stood.</returns>
    public Dictionary<string, LastValued> Find(
        List<Trade> trades,
        Run previous,
        Dictionary<string, Trade> inPrevious,
        long[] neighbours
    )
    {
        _found.EnsureCapacity(trades.Count);
        Visit(previous, trades, _ => inPrevious, neighbours);
        while (_waiting.Count > 0)
        {
            var (run, waiting) = _waiting.Values.MaxBy(next => next.Run.Date);
            _waiting.Remove(run.Id);
            Visit(run, waiting, covered => connection.VersionsIn(run.Id, covered.Select(trade => trade.TradeId)), []);
        }

        return _found;
    }

    private void Visit(
        Run run,
        List<Trade> trades,
        Func<List<Trade>, Dictionary<string, Trade>> versionsOf,
        long[] neighbours
    )
    {
        List<Trade> covered = [];
        foreach (var trade in trades)
        {
            if (run.Markets?.Contains(trade.Index) == false)
                Defer(trade, run.PreviousRunId);
            else
                covered.Add(trade);
        }

        var versions = versionsOf(covered);
        List<Trade> held = [];
        foreach (var trade in covered)
        {
            if (versions.TryGetValue(trade.TradeId, out var version))
                held.Add(version);
            else
                _found[trade.TradeId] = new LastValued(run, null, 0);
        }

        foreach (
            var (version, price) in held.Zip(run.IsPublished ? Stored(run, held, neighbours) : Computed(run, held))
        )
        {
            if (price.Npv is { } npv)
                _found[version.TradeId] = new LastValued(run, version, npv, price.Risk);
            else
                Defer(version, price.NextRunId);
        }
    }

    private void Defer(Trade trade, long? runId)
    {
        if (runId is not { } id)
            return;
        if (!_waiting.TryGetValue(id, out var next))
            next = _waiting[id] = (connection.FindRun(id)!, []);

        next.Trades.Add(trade);
    }

    // A row without a price of its own names the run to go to, so a long failure is not walked day by day.
    private IEnumerable<KnownPrice> Stored(Run run, List<Trade> trades, long[] neighbours)
    {
        var prices = (
            neighbours is [var first, .., var last] ? StoredPrices.Between(connection, run.Id, first, last) : []
        ).ToDictionary(price => price.TradeId);
        string[] others = [.. trades.Select(trade => trade.TradeId).Where(id => !prices.ContainsKey(id))];
        foreach (var price in StoredPrices.Named(connection, run.Id, others))
            prices.Add(price.TradeId, price);

        var namesPriorRuns = run.HasColumn(ResultTable.Prices, "opening_run_id");
        foreach (var trade in trades)
        {
            var price = prices.GetValueOrDefault(trade.TradeId);
            yield return new KnownPrice(
                price?.Npv,
                namesPriorRuns ? price?.OpeningRunId : run.PreviousRunId,
                price?.Risk()
            );
        }
    }

    private IEnumerable<KnownPrice> Computed(Run run, List<Trade> trades) =>
        recompute(run, trades).Select(value => new KnownPrice(value.Npv, run.PreviousRunId, value.Risk));

    private sealed record KnownPrice(double? Npv, long? NextRunId, KnownRisk? Risk);
}
