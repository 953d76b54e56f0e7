using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A date that was asked for and has no run yet.</summary>
internal sealed record WaitingDay(DateOnly Date, string RequestedBy, DateTimeOffset? Deadline, string? Message);

internal sealed record BackfillInfo(
    long Id,
    DateOnly FromDate,
    DateOnly ToDate,
    string? Label,
    string RequestedBy,
    DateTimeOffset RequestedAt,
    bool Cancelled,
    long Days,
    long DaysDone,
    long DaysWithoutData,
    long DaysWithFailures
)
{
    public bool IsUnderWay => !Cancelled && DaysDone < Days;
}

internal static class OverviewReport
{
    /// <summary>The newest run of the latest date, however it went. What-ifs and cancelled runs do not count, nor does a failed
    /// one for a date that has yet to come.</summary>
    public static RunInfo? Latest(NpgsqlConnection connection) =>
        connection
            .Query<RunInfo>(
                "SELECT * FROM report.runs WHERE label IS NULL AND status <> 'cancelled' "
                    + "AND NOT (status = 'failed' AND date > current_date + 1) ORDER BY date DESC, run_id DESC LIMIT 1"
            )
            .SingleOrDefault();

    public static RunInfo? LatestOfficial(NpgsqlConnection connection) =>
        connection
            .Query<RunInfo>("SELECT * FROM report.runs WHERE official ORDER BY date DESC LIMIT 1")
            .SingleOrDefault();

    /// <summary>For each date its official run, or else its newest.</summary>
    public static List<RunInfo> Days(NpgsqlConnection connection, DateOnly from, DateOnly to) =>
        connection.Query<RunInfo>(
            "SELECT DISTINCT ON (date) * FROM report.runs WHERE label IS NULL AND date BETWEEN $1 AND $2 "
                + "ORDER BY date, official DESC, run_id DESC",
            from,
            to
        );

    /// <summary>The official runs that are outdated, among the latest few hundred, by date.</summary>
    public static List<RunInfo> Outdated(NpgsqlConnection connection) =>
        connection.Query<RunInfo>(
            """
            SELECT * FROM report.runs
            WHERE run_id IN (SELECT id FROM valuation.runs WHERE official ORDER BY date DESC LIMIT 300) AND outdated
                ORDER BY date
            """
        );

    /// <summary>The date of the first of them before a date; null for none.</summary>
    public static DateOnly? FirstOutdated(NpgsqlConnection connection, DateOnly before) =>
        connection.Scalar<DateOnly?>(
            """
            SELECT date FROM (
                SELECT * FROM (SELECT id, date FROM valuation.runs WHERE official AND date < $1 ORDER BY date DESC LIMIT 300) latest
                ORDER BY date OFFSET 0) runs
            WHERE valuation.outdated_reason(id) IS NOT NULL LIMIT 1
            """,
            before
        );

    public static List<WaitingDay> Waiting(NpgsqlConnection connection) =>
        connection.Query<WaitingDay>(
            "SELECT date, requested_by, deadline, message FROM valuation.requests WHERE done_at IS NULL "
                + "AND backfill_id IS NULL ORDER BY id LIMIT 20"
        );

    /// <summary>The newest first.</summary>
    public static Paged<BackfillInfo> Backfills(NpgsqlConnection connection, PageRequest page, long? only = null) =>
        page.Of(
            connection.Query<BackfillInfo>(
                $"""
                SELECT b.*, b.cancelled_at IS NOT NULL AS cancelled, d.*
                FROM (SELECT * FROM valuation.backfills WHERE $1::bigint IS NULL OR id = $1
                    ORDER BY id DESC {page.Sql}) b, LATERAL (
                    SELECT count(*) AS days, count(*) FILTER (WHERE q.status NOT IN ('pending', 'cancelled')
                        AND coalesce(r.status, '') NOT IN ('running', 'cancelled')) AS days_done,
                        count(*) FILTER (WHERE q.status = 'no-data') AS days_without_data, count(*) FILTER (WHERE
                            r.status IN ('failed', 'partial')) AS days_with_failures
                    FROM valuation.requests q LEFT JOIN valuation.runs r ON r.id = q.run_id
                        WHERE q.backfill_id = b.id) d
                ORDER BY b.id DESC
                """,
                only
            ),
            connection.Scalar<long>("SELECT count(*) FROM valuation.backfills")
        );
}
