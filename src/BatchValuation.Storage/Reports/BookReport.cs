using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Reports;

internal sealed record TradePoint(DateOnly Date, long RunId, double? Npv, double? Dv01, double? Vega);

internal sealed record TradeVersion(DateTimeOffset RecordedAt, long? ImportId, Trade Terms);

internal sealed record BucketLine(RiskMeasure Measure, string Factor, string Bucket, double Value);

internal static class BookReport
{
    /// <summary>Every row on record of a trade, corrected ones too, the oldest first.</summary>
    public static List<TradeVersion> Versions(NpgsqlConnection connection, string tradeId)
    {
        var rows = connection.Query<VersionRow>("SELECT * FROM market.trades WHERE trade_id = $1 ORDER BY id", tradeId);
        var terms = connection.Query<Trade>(
            "SELECT * FROM market.trades WHERE id = ANY($1) ORDER BY id",
            rows.Select(row => row.Id).ToArray()
        );
        return [.. rows.Zip(terms, (row, version) => new TradeVersion(row.RecordedAt, row.ImportId, version))];
    }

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

    private sealed record VersionRow(long Id, DateTimeOffset RecordedAt, long? ImportId);
}
