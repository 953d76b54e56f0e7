using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Reports;

internal enum BookSort
{
    Trade,
    Book,
    Type,
    Status,
    Npv,
    Profit,
    Dv01,
    Vega,
}

/// <param name="Search">Part of a trade's id, book, type or index, in any letter case.</param>
/// <param name="FailedOnly">Trades for which any engine failed.</param>
internal sealed record BookQuery(
    string? Search,
    string? Book,
    string? Currency,
    bool FailedOnly,
    BookSort Sort,
    bool Descending
);

internal sealed record BookLine(
    string TradeId,
    string Book,
    TradeType Type,
    string Index,
    string? Currency,
    string Engine,
    PriceStatus Status,
    double? Npv,
    double? Profit,
    double? Dv01,
    double? Vega,
    string? Message
);

internal sealed record TradePoint(DateOnly Date, long RunId, double? Npv, double? Dv01, double? Vega);

internal sealed record BucketLine(RiskMeasure Measure, string Factor, string Bucket, double Value);

internal static class BookReport
{
    public static Paged<BookLine> Lines(NpgsqlConnection connection, long runId, BookQuery query, PageRequest page)
    {
        var matching =
            """
                FROM valuation.prices p WHERE run_id = $1 AND "primary" AND ($3::text IS NULL OR book = $3)
                    AND ($4::text IS NULL OR currency = $4)
                    AND ($2::text IS NULL OR strpos(lower(trade_id || ' ' || book || ' ' || type || ' ' || index),
                        lower($2 COLLATE "C")) > 0)
                """
            + (
                query.FailedOnly
                    ? " AND trade_id IN (SELECT trade_id FROM valuation.prices WHERE run_id = $1 AND status = 'failed')"
                    : ""
            );
        object?[] values = [runId, query.Search, query.Book, query.Currency];

        // Only ids are sorted, and whole rows are fetched for one page. A full join is always hashed, however stale the
        // statistics.
        var key = query.Sort == BookSort.Trade ? "trade_id" : query.Sort.Name();
        var source =
            query.Sort == BookSort.Profit
                ? $"FROM (SELECT trade_id, true AS listed {matching}) p FULL "
                    + "JOIN (SELECT trade_id, sum(profit) AS profit "
                    + "FROM valuation.all_pnl WHERE run_id = $1 GROUP BY trade_id) e USING (trade_id) "
                    + "WHERE coalesce(listed, false)"
                : matching;
        var order = $"{(query.Descending ? "DESC" : "ASC")} NULLS LAST, trade_id";
        return page.Of(
            connection.Query<BookLine>(
                $"""
                SELECT p.*, (SELECT sum(profit) FROM valuation.all_pnl WHERE run_id = $1
                    AND trade_id = p.trade_id) AS profit
                FROM (SELECT trade_id AS id, {key} AS sort_key {source} ORDER BY 2 {order} {page.Sql}) shown,
                    LATERAL (SELECT * FROM valuation.prices WHERE run_id = $1 AND trade_id = shown.id AND "primary"
                        LIMIT 1) p
                ORDER BY sort_key {order}
                """,
                values
            ),
            connection.Scalar<long>($"SELECT count(*) {matching}", values)
        );
    }

    /// <summary>The version that the run valued.</summary>
    public static Trade? Terms(NpgsqlConnection connection, long runId, string tradeId) =>
        connection
            .Query<Trade>(
                $"""
                SELECT {InputTable.Trades.ColumnList} FROM market.trades t
                WHERE trade_id = $2 AND EXISTS (SELECT FROM valuation.chunks WHERE run_id = $1
                    AND t.id = ANY(trade_ids))
                """,
                runId,
                tradeId
            )
            .SingleOrDefault();

    public static List<BucketLine> Buckets(NpgsqlConnection connection, long runId, string tradeId) =>
        connection.Query<BucketLine>(
            "SELECT * FROM report.sensitivities WHERE run_id = $1 AND trade_id = $2 ORDER BY number",
            runId,
            tradeId
        );

    /// <summary>Over the official runs, the latest 500 up to a date.</summary>
    public static List<TradePoint> History(NpgsqlConnection connection, string tradeId, DateOnly until) =>
        connection.Query<TradePoint>(
            """
            SELECT r.date, p.* FROM (SELECT id, date FROM valuation.runs WHERE official AND date <= $2
                ORDER BY date DESC LIMIT 500) r,
                LATERAL (SELECT run_id, npv, dv01, vega FROM valuation.prices WHERE run_id = r.id AND trade_id = $1
                    AND "primary" LIMIT 1) p
            ORDER BY r.date
            """,
            tradeId,
            until
        );

    public static Paged<UpcomingRow> Upcoming(NpgsqlConnection connection, long runId, PageRequest page) =>
        page.Of(
            connection.Query<UpcomingRow>(
                $"SELECT * FROM report.upcoming WHERE run_id = $1 ORDER BY {ResultTable.Upcoming.Order} {page.Sql}",
                runId
            ),
            connection.Scalar<long>("SELECT count(*) FROM report.upcoming WHERE run_id = $1", runId)
        );
}
