using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

internal static class RequestStore
{
    /// <summary>Adds requests that are planned one after another, and gives their ids.</summary>
    public static List<long> AddRequests(this NpgsqlConnection connection, IEnumerable<Request> requests)
    {
        connection.StoreHolidays();
        List<long> ids = [];
        foreach (var r in requests)
        {
            ids.Add(
                connection.Scalar<long>(
                    """
                    INSERT INTO valuation.requests (date, title, queue, settings, chunk_size, max_attempts,
                        requested_by, force, label, calibrate_only,
                        markets, backfill_id, schedule, deadline, late_at, notify_at, after_id, due_by, ready_at, status,
                            attempts, requested_at)
                    VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $15,
                        CASE WHEN $17::bigint IS NULL THEN now() END, 'pending', 0, now())
                    RETURNING id
                    """,
                    r.Date,
                    $"Value {r.Date:O}" + (r.Label is null ? "" : $" ({r.Label})"),
                    r.Queue.Name(),
                    r.Settings,
                    r.ChunkSize,
                    r.MaxAttempts,
                    r.RequestedBy,
                    r.Force,
                    r.Label,
                    r.CalibrateOnly,
                    r.Markets,
                    r.BackfillId,
                    r.Schedule,
                    r.Deadline?.ToUniversalTime(),
                    r.LateAt?.ToUniversalTime(),
                    r.NotifyAt?.ToUniversalTime(),
                    ids.Count > 0 ? ids[^1] : null
                )
            );
        }

        return ids;
    }

    public static Request Request(this NpgsqlConnection connection, long id) =>
        connection.Query<Request>("SELECT * FROM valuation.requests WHERE id = $1", id).Single();

    /// <summary>Asks for the same again, under the same settings.</summary>
    /// <param name="jobId">The job that goes on to work on it; null to have one made.</param>
    /// <param name="isQuiet">If its data is still missing, no further failed run is recorded.</param>
    public static long RepeatRequest(
        this NpgsqlConnection connection,
        long id,
        string user,
        DateTimeOffset? notifyAt,
        long? jobId = null,
        bool isQuiet = false
    ) =>
        connection.Scalar<long>(
            """
            INSERT INTO valuation.requests (date, title, queue, settings, chunk_size, max_attempts, requested_by, force, label,
                calibrate_only, markets, schedule, deadline, notify_at, ready_at, status, attempts, requested_at, repeat_of,
                job_id, enqueued_at, data_stamp)
            SELECT date, title, 'nightly', settings, chunk_size, max_attempts, $2, false, label,
                calibrate_only, markets, schedule, deadline, $3, now(), 'pending', 0, now(), coalesce(repeat_of, id),
                $4, CASE WHEN $4::bigint IS NOT NULL THEN now() END, CASE WHEN $5 THEN 0 END
            FROM valuation.requests WHERE id = $1 RETURNING id
            """,
            id,
            user,
            notifyAt?.ToUniversalTime(),
            jobId,
            isQuiet
        );

    /// <summary>The request itself, unless it has been tried again.</summary>
    public static long LatestTry(this NpgsqlConnection connection, long id) =>
        connection.Scalar<long?>("SELECT max(id) FROM valuation.requests WHERE repeat_of = $1", id) ?? id;

    /// <summary>Ends a request and lets the next one go. False if it had been cancelled meanwhile.</summary>
    public static bool CompleteRequest(
        this NpgsqlConnection connection,
        long id,
        RequestStatus status,
        long? runId,
        string? message = null
    )
    {
        var completed = connection.Execute(
            "UPDATE valuation.requests SET status = $2, run_id = $3, message = $4, done_at = now(), data_stamp = NULL "
                + "WHERE id = $1 AND done_at IS NULL",
            id,
            status.Name(),
            runId,
            message
        );
        ReadyNext(connection, id);
        return completed > 0;
    }

    /// <summary>Sets a request aside for a while, saying why. The next one need not wait for it.</summary>
    public static void PostponeRequest(this NpgsqlConnection connection, long id, string reason, TimeSpan pause)
    {
        connection.Execute("UPDATE valuation.requests SET message = $2 WHERE id = $1", id, reason);
        WorkTable.Requests.Release(connection, id, pause);
        ReadyNext(connection, id);
    }

    private static void ReadyNext(NpgsqlConnection connection, long id) =>
        connection.Execute(
            "UPDATE valuation.requests SET ready_at = now() WHERE after_id = $1 AND done_at IS NULL "
                + "AND ready_at IS NULL",
            id
        );
}
