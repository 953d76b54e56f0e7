using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>A swap that has been booked, at some time, on the index and strike of an option that may be exercised.</summary>
internal sealed record TwinSwap(string OptionId, string SwapId)
{
    /// <param name="exercised">Null for all options that have reached their expiry.</param>
    public static List<TwinSwap> Find(NpgsqlConnection connection, DateOnly date, long lastId, string[]? exercised) =>
        exercised is []
            ? []
            : connection.Query<TwinSwap>(
                """
                SELECT DISTINCT option.trade_id AS option_id, swap.trade_id AS swap_id
                FROM market.trades option JOIN market.trades swap USING (index, strike)
                WHERE option.type = 'swaption' AND option.expiry <= $1 AND option."end" > $1 AND option.id <= $2
                    AND ($3::text[] IS NULL OR option.trade_id = ANY($3))
                    AND swap.type = 'swap' AND swap.id <= $2 AND swap.trade_id <> option.trade_id
                    AND abs(swap."end" - option."end") <= 7
                ORDER BY 1, 2
                """,
                date,
                lastId,
                exercised
            );
}
