using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Risk;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>What the next day needs of a trade's primary price.</summary>
/// <param name="Npv">Null if the trade failed or was carried.</param>
internal sealed record StoredPrice(
    string TradeId,
    double? Npv,
    long? OpeningRunId,
    double? Theta,
    double? Gamma,
    int[]? Numbers,
    int[]? NumbersApart,
    double[]? Amounts
)
{
    public KnownRisk? Risk() =>
        Theta is { } theta && Amounts is not null ? new(theta, Gamma, Numbers ?? NumbersApart!, Amounts) : null;
}

/// <summary>Reads the prices of a published run.</summary>
internal static class StoredPrices
{
    /// <summary>Of all trades whose names lie between those of two rows. One scan is far quicker than a search for each.</summary>
    public static List<StoredPrice> Between(NpgsqlConnection connection, long runId, long firstId, long lastId)
    {
        return connection.Copy<StoredPrice>(Query(runId, $"BETWEEN {NameOf(firstId)} AND {NameOf(lastId)}"));

        static string NameOf(long id) => $"(SELECT trade_id FROM market.trades WHERE id = {id})";
    }

    public static List<StoredPrice> Named(NpgsqlConnection connection, long runId, string[] tradeIds) =>
        tradeIds.Length == 0
            ? []
            : connection.Query<StoredPrice>(
                $"SELECT found.* FROM unnest($1::text[]) wanted, LATERAL ({Query(runId, "= wanted")} OFFSET 0) found",
                (object)tradeIds
            );

    private static string Query(long runId, string condition) =>
        $"""
            SELECT trade_id, CASE WHEN status <> 'carried' THEN npv END AS npv, opening_run_id, theta, gamma,
                bucket_numbers AS numbers, apart.numbers AS numbers_apart, coalesce(bucket_amounts, apart.amounts) AS amounts
            FROM valuation.prices p LEFT JOIN LATERAL (
                SELECT numbers, amounts FROM valuation.risk_buckets
                WHERE bucket_amounts IS NULL AND run_id = {runId} AND trade_id = p.trade_id OFFSET 0) apart ON true
            WHERE run_id = {runId} AND "primary" AND trade_id {condition}
            """;
}
