using System.Data.Common;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Markets;
using Npgsql;
using static BatchValuation.Storage.Inputs.ScopeSql;

namespace BatchValuation.Storage.Inputs;

/// <summary>Everything that is current for a date at one instant.</summary>
internal sealed class FrozenInputs(FreezePoint point, DbDataReader row) : RunInputs(point, row)
{
    // So many of the latest changes are searched for those that slower transactions have yet to commit.
    private const int RecentChanges = 1000;

    private const string OwnPeriods =
        "floating_tenor, floating_dates, other_tenor, other_dates, stub, zero_coupon, lookback";

    // An ended trade stays while it is owed a payment, and while an event that makes no sense has to fail it by name.
    private static readonly string Book = $"""
        traded AS (
            SELECT id, trade_id, start, greatest(ends_on, last_payment) > {PreviousDate} AS has_just_ended,
                num_nonnulls({OwnPeriods}) > 0 AND "end" > {Date} - 30 AS has_own_periods,
                is_live OR coalesce(last_payment > {Date} OR last_change > ends_on OR first_event < trade_date, false)
                    AS is_held
            FROM {HeldTrades.On(Date, $"index, start, \"end\", premium_date, {OwnPeriods}")} t,
                LATERAL (SELECT greatest(premium_date, last_amount) AS last_payment) l
            WHERE {WithBook} AND coalesce(trade_date <= {Date}, true) AND {InMarkets}),
        book AS (
            SELECT coalesce(array_agg(id ORDER BY trade_id) FILTER (WHERE is_held), ARRAY[]::bigint[]) AS trade_ids,
                coalesce(array_agg(id ORDER BY trade_id) FILTER (WHERE NOT is_held AND has_just_ended), ARRAY[]::bigint[])
                    AS ended_ids,
                min(start - 14) FILTER (WHERE has_own_periods AND (is_held OR has_just_ended)) AS first_fixing
            FROM traded)
        """;

    private static readonly string Statement = $"""
        WITH {Book}, changes AS (SELECT coalesce(max(id), 0) AS last_change_id FROM market.changes)
        SELECT trade_ids, ended_ids, last_change_id,
            {HistoryDates} AS earlier_dates, {FxDates} AS fx_dates, {OvernightIndices} AS overnight_indices,
            {string.Join(", ", InputTable.All.SelectMany(table => table.FrozenSets, Ids))},
            ARRAY[{string.Join(", ", FreezePoint.Tables.Select(LastId))}] AS last_ids,
            ARRAY(SELECT n FROM generate_series(greatest(last_change_id - {RecentChanges}, 1), last_change_id) n
                EXCEPT SELECT id FROM market.changes WHERE id >= last_change_id - {RecentChanges}) AS unseen_change_ids
        FROM book, changes
        """;

    /// <summary>The book as it stood on the date, by trade id.</summary>
    public long[] TradeIds { get; } = (long[])row["trade_ids"];

    /// <summary>The versions of the trades that have ended, or been paid, since the previous run's date.</summary>
    public long[] EndedIds { get; } = (long[])row["ended_ids"];

    /// <summary>One statement, and so one snapshot.</summary>
    public static FrozenInputs Take(NpgsqlConnection connection, FreezeScope scope) =>
        Read(connection, Statement, scope.Parameters(), (point, row) => new FrozenInputs(point, row));

    /// <summary>
    /// The kinds of trade among the frozen ones that have not ended. An exercised option counts as its swap.
    /// </summary>
    public List<BookKind> LiveKinds(NpgsqlConnection connection, DateOnly date) =>
        connection.Query<BookKind>(
            $"""
            SELECT index, kind AS type, exercise, engine, bool_or(start < $2) AS started, other_index, discount_curve,
                cms_tenor IS NOT NULL AS is_cms,
                num_nonnulls(cap_rate, floor_rate, cms_tenor, nullif(fixing, 'in-advance')) > 0 AS has_optional_coupons
            FROM {InputTable.Trades.ByIds}, LATERAL (
                SELECT CASE WHEN trade_id IN (SELECT trade_id FROM market.events WHERE id = ANY($3)
                    AND event = 'exercise')
                    AND settlement = 'physical' THEN 'swap' ELSE type END) now (kind)
            WHERE CASE WHEN kind = 'swaption' AND exercise = 'european' THEN expiry ELSE "end" END >= $2
            GROUP BY index, kind, exercise, engine, other_index, discount_curve, is_cms, has_optional_coupons
            """,
            TradeIds,
            date,
            this[InputTable.Events]
        );

    /// <summary>Equal for two runs exactly when the same rows bear on their figures, and the others are equal.</summary>
    public string Fingerprint(params ReadOnlySpan<string> others)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long[][] used = [TradeIds, EndedIds, .. Sets.Where(set => set.BearsOnFigures).Select(set => this[set])];
        foreach (var ids in used)
        {
            hash.AppendData(BitConverter.GetBytes(ids.Length));
            hash.AppendData(MemoryMarshal.AsBytes(ids.AsSpan()));
        }

        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', others)));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static string Ids(InputTable table, InputSet set) =>
        $"ARRAY(SELECT id FROM market.current_{table.Name} c WHERE {set.Condition} ORDER BY id) AS {set.Column}";

    private static string LastId(InputTable table) => $"(SELECT coalesce(max(id), 0) FROM market.{table.Name})";
}
