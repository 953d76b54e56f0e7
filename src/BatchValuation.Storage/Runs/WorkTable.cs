using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <param name="JobId">Its last job, which may be waiting to go on.</param>
internal sealed record ReadyWork(long Id, string Title, JobQueue Queue, long? JobId);

/// <summary>
/// The life of a request or a chunk: ready, enqueued, started, done. These tables, not Hangfire's, say what is left to
/// do, so a job may be lost or run twice without harm. A worker holds an advisory lock while it works on an item.
/// </summary>
internal sealed class WorkTable(string name, LockKind kind)
{
    public static readonly WorkTable Requests = new("valuation.requests", LockKind.Request);
    public static readonly WorkTable Chunks = new("valuation.chunks", LockKind.Chunk);

    /// <summary>Marks what is ready as enqueued. The caller then enqueues it.</summary>
    public List<ReadyWork> ClaimReady(NpgsqlConnection connection) =>
        connection.Query<ReadyWork>(
            $"""
            WITH claimed AS (
                UPDATE {name} SET enqueued_at = now()
                WHERE id = ANY(ARRAY(SELECT id FROM {name} WHERE done_at IS NULL AND enqueued_at IS NULL
                    AND ready_at <= now() FOR NO KEY UPDATE SKIP LOCKED))
                RETURNING id, title, queue, job_id)
            SELECT * FROM claimed ORDER BY id
            """
        );

    // A row that is locked is being finished, and needs no job id any more.
    public int RecordJob(NpgsqlConnection connection, long id, long jobId) =>
        connection.Execute(
            $"UPDATE {name} SET job_id = $2 WHERE id IN (SELECT id FROM {name} WHERE id = $1 "
                + "FOR NO KEY UPDATE SKIP LOCKED)",
            id,
            jobId
        );

    /// <summary>
    /// Makes ready again what has no live worker, or has no job in Hangfire's queue. Gives their titles.
    /// </summary>
    public List<string?> RecoverLost(NpgsqlConnection connection) =>
        connection.Values<string>(
            $"""
            WITH suspect AS MATERIALIZED (
                SELECT id FROM {name} w
                WHERE done_at IS NULL AND enqueued_at IS NOT NULL AND (started_at < now() - interval '1 second'
                    OR (started_at IS NULL AND enqueued_at < now() - interval '5 seconds'
                        AND NOT EXISTS (SELECT FROM hangfire.jobqueue q WHERE q.jobid = w.job_id)))
                FOR NO KEY UPDATE SKIP LOCKED),
            lost AS MATERIALIZED (SELECT id FROM suspect WHERE pg_try_advisory_xact_lock($1, (id % 2147483648)::int))
            UPDATE {name} SET enqueued_at = NULL, started_at = NULL WHERE id IN (SELECT id FROM lost) RETURNING title
            """,
            (int)kind
        );

    /// <summary>Null if another worker has it.</summary>
    public IDisposable? TryLock(NpgsqlConnection connection, long id) =>
        connection.TrySessionLock(kind, (int)(id % 2147483648));

    /// <summary>
    /// A query for the nightly items that have been ready for a minute, while no worker that gets on has any of them.
    /// </summary>
    public static string Stalled =>
        $"""
            SELECT title FROM ({Requests.OpenNightly} UNION ALL {Chunks.OpenNightly}) open
            WHERE ready_at < now() - interval '1 minute'
                AND NOT EXISTS (SELECT FROM ({Requests.OpenNightly} UNION ALL {Chunks.OpenNightly}) other WHERE is_moving)
                AND NOT EXISTS (
                    SELECT FROM valuation.chunks c JOIN valuation.runs r ON r.id = c.run_id
                    WHERE r.status = 'running' AND c.queue = 'nightly' AND c.done_at > now() - interval '1 minute')
            ORDER BY ready_at
            """;

    private string OpenNightly =>
        $"""
            SELECT title, ready_at, EXISTS (
                SELECT FROM pg_locks l
                WHERE l.locktype = 'advisory' AND l.granted AND l.classid = {(int)kind} AND l.objid::bigint = w.id % 2147483648
                    AND l.database = (SELECT oid FROM pg_database WHERE datname = current_database())
                    AND cardinality(pg_blocking_pids(l.pid)) = 0) AS is_moving
            FROM {name} w WHERE done_at IS NULL AND queue = 'nightly'
            """;

    /// <summary>
    /// Records that work begins, outside any transaction so that a crash leaves the record. Null if it is done.
    /// </summary>
    public TItem? Start<TItem>(NpgsqlConnection connection, long id, bool countsAsTry)
        where TItem : WorkItem =>
        connection
            .Query<TItem>(
                $"""
                UPDATE {name} SET attempts = attempts + $2, started_at = now(), enqueued_at = coalesce(enqueued_at,
                    now())
                WHERE id = $1 AND done_at IS NULL RETURNING *
                """,
                id,
                countsAsTry ? 1 : 0
            )
            .SingleOrDefault();

    /// <summary>Gives the item and its try back, to be enqueued again after a pause.</summary>
    public void Release(NpgsqlConnection connection, long id, TimeSpan pause) =>
        connection.Execute(
            $"UPDATE {name} SET attempts = greatest(attempts - 1, 0), started_at = NULL, enqueued_at = NULL, ready_at "
                + "= now() + $2 WHERE id = $1 AND done_at IS NULL",
            id,
            pause
        );
}
