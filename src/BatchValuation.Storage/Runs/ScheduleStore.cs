using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>How far each schedule has been followed, and what the webhook has yet to hear.</summary>
internal static class ScheduleStore
{
    /// <summary>
    /// Locks a schedule until the transaction ends, moves its mark up to now, and gives the mark it had. Hosts that
    /// fire together thus share out the time between them. A schedule seen for the first time starts now.
    /// </summary>
    public static DateTimeOffset AdvanceSchedule(this NpgsqlConnection connection, string name, DateTimeOffset now)
    {
        now = now.ToUniversalTime();
        connection.Execute(
            "INSERT INTO valuation.schedules (name, handled_until) VALUES ($1, $2) ON CONFLICT DO NOTHING",
            name,
            now
        );
        var mark = connection.Scalar<DateTimeOffset>(
            "SELECT handled_until FROM valuation.schedules WHERE name = $1 FOR UPDATE",
            name
        );
        connection.Execute(
            "UPDATE valuation.schedules SET handled_until = greatest(handled_until, $2) WHERE name = $1",
            name,
            now
        );
        return mark;
    }

    public static bool IsPending(this NpgsqlConnection connection, string schedule, DateOnly date) =>
        connection.Scalar<bool>(
            "SELECT EXISTS (SELECT FROM valuation.requests WHERE schedule = $1 AND date = $2 AND done_at IS NULL)",
            schedule,
            date
        );

    /// <summary>Takes the requests that are over or late, and keeps other hosts off them for a while.</summary>
    public static List<Request> LeaseNotifications(
        this NpgsqlConnection connection,
        DateTimeOffset now,
        TimeSpan lease
    ) =>
        connection.Query<Request>(
            """
            UPDATE valuation.requests SET notify_at = $1 + $2 WHERE id IN (
                SELECT q.id FROM valuation.requests q LEFT JOIN valuation.runs r ON r.id = q.run_id
                WHERE q.notify_at <= $1 AND (q.late_at <= $1 OR (q.done_at IS NOT NULL AND r.status IS DISTINCT
                    FROM 'running'))
                ORDER BY q.id LIMIT 1 FOR NO KEY UPDATE OF q SKIP LOCKED)
            RETURNING *
            """,
            now.ToUniversalTime(),
            lease
        );

    /// <param name="again">When to look for its outcome; null when that has been reported.</param>
    public static int MarkNotified(this NpgsqlConnection connection, long requestId, DateTimeOffset? again) =>
        connection.Execute(
            "UPDATE valuation.requests SET late_at = NULL, notify_at = $2 WHERE id = $1",
            requestId,
            again?.ToUniversalTime()
        );

    /// <summary>Null for a schedule that has not been seen.</summary>
    public static DateTimeOffset? ScheduleMark(this NpgsqlConnection connection, string name) =>
        connection.Scalar<DateTimeOffset?>("SELECT handled_until FROM valuation.schedules WHERE name = $1", name);

    public static Request? LastRequestOf(this NpgsqlConnection connection, string schedule) =>
        connection
            .Query<Request>(
                "SELECT * FROM valuation.requests WHERE schedule = $1 AND repeat_of IS NULL ORDER BY id DESC LIMIT 1",
                schedule
            )
            .SingleOrDefault();
}
