using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>The payments, expiries, exercise dates or fixings of one day and currency.</summary>
internal sealed record DueSum(
    DateOnly Due,
    DueKind What,
    string? Currency,
    long Trades,
    string FirstTrade,
    double? Amount
)
{
    /// <summary>Of the option that is furthest in the money.</summary>
    public double? MoneynessBp { get; init; }

    public long InTheMoney { get; init; }
}

/// <param name="Profit">Of both books together, for a trade that has moved.</param>
internal sealed record Change(
    string TradeId,
    string Book,
    string? Currency,
    long PreviousRunId,
    string Message,
    double? Profit
);

/// <summary>What happened in a run's book, and what is about to.</summary>
internal static class Activity
{
    // A change has a row of its own, with its kind unless it is an option that ran out.
    // A move shows once, in the book that the trade arrives in.
    private const string Changed = """
        FROM valuation.pnl WHERE run_id = $1 AND trade_changes IS NOT NULL
            AND coalesce(change NOT IN ('carried', 'moved-out'), abs(trade_changes) >= 0.005)
        """;

    /// <summary>New, ended and amended trades and those with an event, the largest effect first.</summary>
    public static Paged<Change> Changes(NpgsqlConnection connection, long runId, PageRequest page) =>
        page.Of(
            connection.Query<Change>(
                $"""
                SELECT trade_id, book, currency, previous_run_id, coalesce(message, 'ran out unexercised') AS message, (
                    SELECT {Sql.Sum("profit")} FROM valuation.pnl side
                    WHERE side.run_id = $1 AND side.trade_id = pnl.trade_id AND side.currency = pnl.currency) AS profit
                {Changed} ORDER BY abs(trade_changes) DESC, trade_id, currency {page.Sql}
                """,
                runId
            ),
            connection.Scalar<long>($"SELECT count(*) {Changed}", runId)
        );

    /// <summary>The largest profits and losses of each currency. A move between books is no such thing.</summary>
    public static List<PnlRow> Movers(NpgsqlConnection connection, long runId, int count) =>
        connection.Query<PnlRow>(
            $"""
            SELECT shown.*
            FROM (SELECT DISTINCT currency FROM valuation.totals WHERE run_id = $1 AND profit IS NOT NULL) own, LATERAL (
                SELECT trade_id, book FROM valuation.all_pnl
                WHERE run_id = $1 AND currency = own.currency AND profit <> 0 AND coalesce(change NOT IN ('moved-in', 'moved-out'), true)
                ORDER BY abs(profit) DESC, trade_id LIMIT {count}) largest, LATERAL (
                SELECT {ResultTable.Pnl.ColumnList} FROM report.pnl p
                WHERE run_id = $1 AND p.trade_id = largest.trade_id AND p.book = largest.book AND p.currency = own.currency
                LIMIT 1) shown
            ORDER BY shown.currency, abs(profit) DESC, trade_id
            """,
            runId
        );

    public static List<DueSum> Due(NpgsqlConnection connection, long runId) =>
        connection.Query<DueSum>(
            $"""
            SELECT due, what, currency, count(*) AS trades, min(trade_id) AS first_trade,
                CASE WHEN count(amount) = count(*) THEN {Sql.Sum("amount")} END AS amount,
                max(moneyness_bp) AS moneyness_bp, count(*) FILTER (WHERE moneyness_bp > 0) AS in_the_money
            FROM report.upcoming WHERE run_id = $1 GROUP BY due, what, currency ORDER BY due, what, currency
            """,
            runId
        );
}
