using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Runs;

internal static class HeldVersions
{
    /// <summary>The versions that a run valued of those among these trades that it held, by trade id.</summary>
    /// <remarks>IS TRUE keeps the planner from starting with the whole book's ids.</remarks>
    public static Dictionary<string, Trade> VersionsIn(
        this NpgsqlConnection connection,
        long runId,
        IEnumerable<string> tradeIds
    ) =>
        tradeIds.ToArray() is { Length: > 0 } ids
            ? connection
                .Query<Trade>(
                    $"""
                    SELECT {InputTable.Trades.ColumnList} FROM market.trades
                    WHERE trade_id = ANY($2)
                    AND (id IN (SELECT unnest(trade_ids) FROM valuation.chunks WHERE run_id = $1)) IS TRUE
                    """,
                    runId,
                    ids
                )
                .ToDictionary(trade => trade.TradeId)
            : [];

    /// <summary>The same, and for any other trade the previous run's version, or else its last row before the run.</summary>
    public static Dictionary<string, Trade> LastVersions(
        this NpgsqlConnection connection,
        Run run,
        IReadOnlyList<string> tradeIds
    )
    {
        var found = connection.VersionsIn(run.Id, tradeIds);
        foreach (
            var (id, version) in run.PreviousRunId is { } previous
                ? connection.VersionsIn(previous, tradeIds.Except(found.Keys))
                : []
        )
        {
            found[id] = version;
        }

        var others = connection.Query<Trade>(
            $"""
            SELECT DISTINCT ON (trade_id) {InputTable.Trades.ColumnList} FROM market.trades
            WHERE trade_id = ANY($1) AND NOT withdrawn AND recorded_at <= $2 AND coalesce(valid_from <= $3, true)
            ORDER BY trade_id, valid_from DESC NULLS LAST, id DESC
            """,
            tradeIds.Except(found.Keys).ToArray(),
            run.FinishedAt,
            run.Date
        );
        others.ForEach(version => found[version.TradeId] = version);
        return found;
    }
}
