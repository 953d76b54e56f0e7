using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>A request together with its run, if it has one.</summary>
internal sealed record DayState(DateOnly Date, RequestStatus Status, long? RunId, RunStatus? RunStatus, string? Message)
{
    public bool IsOver => Status != RequestStatus.Pending && RunStatus != Runs.RunStatus.Running;

    /// <summary>One word for how the day stands.</summary>
    public string Outcome => Status == RequestStatus.Planned && RunStatus is { } run ? run.Name() : Status.Name();
}

internal static class BackfillStore
{
    private const string Days = """
        SELECT q.date, q.status, q.run_id, r.status AS run_status, coalesce(r.message, q.message) AS message
        FROM valuation.requests q LEFT JOIN valuation.runs r ON r.id = q.run_id
        """;

    private const string Unfinished = """
        b.cancelled_at IS NULL AND EXISTS (
            SELECT FROM valuation.requests q LEFT JOIN valuation.runs r ON r.id = q.run_id
            WHERE q.backfill_id = b.id AND (q.done_at IS NULL OR r.status = 'running'))
        """;

    public static DayState RequestState(this NpgsqlConnection connection, long requestId) =>
        connection.FindRequestState(requestId)!;

    public static DayState? FindRequestState(this NpgsqlConnection connection, long requestId) =>
        connection.Query<DayState>($"{Days} WHERE q.id = $1", requestId).SingleOrDefault();

    public static List<DayState> BackfillDays(this NpgsqlConnection connection, long backfillId) =>
        connection.Query<DayState>($"{Days} WHERE q.backfill_id = $1 ORDER BY q.date", backfillId);

    public static List<Backfill> UnfinishedBackfills(this NpgsqlConnection connection) =>
        connection.Query<Backfill>($"SELECT * FROM valuation.backfills b WHERE {Unfinished} ORDER BY id");

    /// <summary>Starts a backfill, or takes up the unfinished one that asked for the same.</summary>
    /// <param name="days">By rising date.</param>
    public static (long Id, bool Resumed) StartBackfill(
        this NpgsqlConnection connection,
        IReadOnlyList<Request> days,
        string fingerprint
    )
    {
        connection.TransactionLock(LockKind.Backfill, 0);
        if (connection.UnfinishedBackfills().Find(b => b.Fingerprint == fingerprint) is { } unfinished)
        {
            // Days already dealt with are checked again, since their data may have changed meanwhile.
            connection.Execute(
                """
                UPDATE valuation.requests SET status = 'pending', force = false, attempts = 0, run_id = NULL, message =
                    NULL,
                    ready_at = now(), enqueued_at = NULL, started_at = NULL, done_at = NULL
                WHERE backfill_id = $1 AND done_at IS NOT NULL
                """,
                unfinished.Id
            );
            return (unfinished.Id, true);
        }

        var id = connection.Scalar<long>(
            "INSERT INTO valuation.backfills (from_date, to_date, fingerprint, label, requested_by, requested_at) "
                + "VALUES ($1, $2, $3, $4, $5, now()) RETURNING id",
            days[0].Date,
            days[^1].Date,
            fingerprint,
            days[0].Label,
            days[0].RequestedBy
        );
        connection.AddRequests(days.Select(day => day with { BackfillId = id }));
        return (id, false);
    }

    /// <summary>Finished days stay. A run under way is dropped, unless someone else is waiting for it.</summary>
    /// <returns>How many days will now not be valued.</returns>
    public static int CancelBackfill(this NpgsqlConnection connection, long id, string user)
    {
        connection.TransactionLock(LockKind.Backfill, 0);
        if (
            connection.Execute(
                $"UPDATE valuation.backfills b SET cancelled_at = now() WHERE id = $1 AND {Unfinished}",
                id
            ) == 0
        )
        {
            throw new RefusedException($"No backfill {id} is under way.");
        }
        var cause = $"cancelled by {user}";

        // In the planner's order, so that the two cannot deadlock.
        var days = connection.Execute(
            """
            UPDATE valuation.requests SET status = 'cancelled', message = $2, done_at = now() WHERE id IN (
                SELECT id FROM valuation.requests WHERE backfill_id = $1 AND done_at IS NULL ORDER BY id
                    FOR NO KEY UPDATE)
            """,
            id,
            cause
        );
        var runs = connection.Values<long>(
            """
            SELECT r.id FROM valuation.runs r JOIN valuation.requests q ON q.run_id = r.id
            WHERE r.status = 'running' GROUP BY r.id HAVING bool_and(q.backfill_id IS NOT DISTINCT FROM $1)
                ORDER BY r.id
            """,
            id
        );
        runs.ForEach(run => connection.AbandonRun(run, RunStatus.Cancelled, cause));
        connection.RecordAction(user, "cancel", $"backfill {id}, with {days + runs.Count} days not valued");
        return days + runs.Count;
    }

    /// <summary>The indices with trades, and the indices and curves with quotes in a range.</summary>
    public static HashSet<string?> NamesInUse(this NpgsqlConnection connection, DateOnly from, DateOnly to) =>
        [
            .. connection.Values<string>(
                """
                SELECT index FROM market.trades UNION SELECT curve FROM market.curve_quotes WHERE date BETWEEN $1 AND $2
                UNION SELECT index FROM market.swaption_vols WHERE date BETWEEN $1 AND $2 UNION SELECT index
                    FROM market.cap_vols WHERE date BETWEEN $1 AND $2
                """,
                from,
                to
            ),
        ];
}
