using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Loading;

/// <param name="Version">Null if the run did not hold the trade.</param>
internal readonly record struct LastValued(Run Run, Trade? Version, double Npv, KnownRisk? Risk = null);

/// <summary>Walks back along the runs to the last that priced each trade, or that did not hold it.</summary>
/// <param name="recompute">The values that a run under way will store; null where it will store none.</param>
internal sealed class OpeningSearch(
    NpgsqlConnection connection,
    Func<Run, List<Trade>, (double? Npv, KnownRisk? Risk)[]> recompute
)
{
    private readonly Dictionary<string, LastValued> _found = [];
    private readonly Dictionary<long, (Run Run, List<Trade> Trades)> _waiting = [];

    /// <param name="inPrevious">
    /// The versions that the previous run held, which its successor's chunk already knows.
    /// </param>
    /// <returns>By trade id. A trade is missing if no run says how it stood.</returns>
    public Dictionary<string, LastValued> Find(List<Trade> trades, Run previous, Dictionary<string, Trade> inPrevious)
    {
        Visit(previous, trades, _ => inPrevious);
        while (_waiting.Count > 0)
        {
            var (run, waiting) = _waiting.Values.MaxBy(next => next.Run.Date);
            _waiting.Remove(run.Id);
            Visit(run, waiting, covered => connection.VersionsIn(run.Id, covered.Select(trade => trade.TradeId)));
        }

        return _found;
    }

    private void Visit(Run run, List<Trade> trades, Func<List<Trade>, Dictionary<string, Trade>> versionsOf)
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

        foreach (var (version, price) in held.Zip(run.IsPublished ? Stored(run, held) : Computed(run, held)))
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
    private IEnumerable<KnownPrice> Stored(Run run, List<Trade> trades) =>
        connection
            .Query<StoredPrice>(
                """
                SELECT place, CASE WHEN status <> 'carried' THEN npv END AS npv,
                    coalesce($3::bigint, opening_run_id) AS next_run_id, theta, gamma,
                    coalesce(array_send(bucket_numbers), array_send(apart.numbers)) AS numbers,
                    array_send(coalesce(bucket_amounts, apart.amounts)) AS amounts
                FROM unnest($2::text[]) WITH ORDINALITY wanted (id, place) LEFT JOIN LATERAL (
                    SELECT status, npv, opening_run_id, theta, gamma, bucket_numbers, bucket_amounts FROM valuation.prices
                    WHERE run_id = $1 AND "primary" AND trade_id = wanted.id OFFSET 0) found ON true
                LEFT JOIN LATERAL (
                    SELECT numbers, amounts FROM valuation.risk_buckets
                    WHERE bucket_amounts IS NULL AND run_id = $1 AND trade_id = wanted.id OFFSET 0) apart ON true
                """,
                run.Id,
                trades.Select(trade => trade.TradeId).ToArray(),
                run.HasColumn("opening_run_id") ? null : run.PreviousRunId
            )
            .OrderBy(price => price.Place)
            .Select(price => new KnownPrice(price.Npv, price.NextRunId, price.Risk()));

    private IEnumerable<KnownPrice> Computed(Run run, List<Trade> trades) =>
        recompute(run, trades).Select(value => new KnownPrice(value.Npv, run.PreviousRunId, value.Risk));

    private readonly record struct KnownPrice(double? Npv, long? NextRunId, KnownRisk? Risk);

    private sealed record StoredPrice(
        long Place,
        double? Npv,
        long? NextRunId,
        double? Theta,
        double? Gamma,
        byte[]? Numbers,
        byte[]? Amounts
    )
    {
        public KnownRisk? Risk() =>
            Theta is { } theta && Numbers is not null
                ? new(theta, Gamma, SentArray.Integers(Numbers), SentArray.Doubles(Amounts))
                : null;
    }
}
