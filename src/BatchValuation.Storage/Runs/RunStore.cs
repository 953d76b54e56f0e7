using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Creates, finds and ends runs.</summary>
internal static class RunStore
{
    public const string Published = "status IN ('finished', 'partial')";

    /// <summary>Serialises, until the transaction ends, all that decides which run a date has.</summary>
    public static void LockDate(this NpgsqlConnection connection, DateOnly date) =>
        connection.TransactionLock(LockKind.Date, date.DayNumber);

    public static Run? FindRun(this NpgsqlConnection connection, long id) =>
        connection.Query<Run>("SELECT * FROM valuation.runs WHERE id = $1", id).SingleOrDefault();

    /// <exception cref="RefusedException">There is no such run, or it has no results.</exception>
    public static Run PublishedRun(this NpgsqlConnection connection, long id) =>
        connection.FindRun(id) switch
        {
            null => throw new RefusedException($"There is no run {id}. 'batchval runs' lists them."),
            { IsPublished: false } run => throw new RefusedException(
                $"Run {id} has no results: its status is {run.Status.Name()}."
            ),
            var run => run,
        };

    public static Run? OfficialRun(this NpgsqlConnection connection, DateOnly date) =>
        connection.Query<Run>("SELECT * FROM valuation.runs WHERE date = $1 AND official", date).SingleOrDefault();

    /// <summary>The newest run of a date and label that is published or under way.</summary>
    public static Run? LatestRun(this NpgsqlConnection connection, DateOnly date, string? label) =>
        connection
            .Query<Run>(
                "SELECT * FROM valuation.runs WHERE date = $1 AND label IS NOT DISTINCT FROM $2 "
                    + $"AND (status = 'running' OR {Published}) ORDER BY id DESC LIMIT 1",
                date,
                label
            )
            .SingleOrDefault();

    /// <summary>
    /// The run to explain a date against: the official one of the latest earlier date, or the run under way that is
    /// about to become so. That makes a backfill's explains the same however fast its days finish. What-ifs follow
    /// their own label.
    /// </summary>
    public static long? PreviousRunId(this NpgsqlConnection connection, DateOnly date, string? label)
    {
        // The last week nearly always has it, and costs the same however long the history is.
        return Since(date.AddDays(-7)) ?? Since(DateOnly.MinValue);

        long? Since(DateOnly first) =>
            connection.Scalar<long?>(
                $"""
                SELECT id FROM valuation.runs r
                WHERE date >= $3 AND date < $1 AND label IS NOT DISTINCT FROM $2 AND NOT calibrate_only
                    AND (status = 'running' OR {Published})
                    AND (official OR label IS NOT NULL OR NOT EXISTS (
                        SELECT FROM valuation.runs o JOIN valuation.sign_offs s ON s.run_id = o.id
                            WHERE o.date = r.date))
                ORDER BY date DESC, id DESC LIMIT 1
                """,
                date,
                label,
                first
            );
    }

    /// <summary>
    /// Creates a run with its chunks. A lone chunk is left to the caller's own job, which saves a trip through the
    /// queue.
    /// </summary>
    /// <returns>The run's id, and the lone chunk's.</returns>
    public static (long RunId, long? LoneChunkId) CreateRun(
        this NpgsqlConnection connection,
        Request request,
        FrozenInputs inputs,
        Run run
    )
    {
        var chunks = BookChanges.Cut(connection, inputs, request.ChunkSize, run);
        var runId = Insert(
            connection,
            run with
            {
                Status = RunStatus.Running,
                Chunks = chunks.Length,
                Trades = inputs.TradeIds.Length,
            }
        );
        inputs.Store(connection, runId);

        var lone = chunks.Length == 1;
        var ids = chunks
            .Select(
                (chunk, i) =>
                    connection.Scalar<long>(
                        """
                        INSERT INTO valuation.chunks (run_id, number, trade_ids, title, queue, max_attempts, attempts,
                            ready_at, enqueued_at, started_at, added_ids, removed_ids, unheld_ids)
                        VALUES ($1, $2, $3, $4, $5, $6, 0, now(), CASE WHEN $7 THEN now() END, CASE WHEN $7 THEN
                            clock_timestamp() END, $8, $9, $10) RETURNING id
                        """,
                        runId,
                        i + 1,
                        chunk.TradeIds,
                        $"{request.Title}, chunk {i + 1} of {chunks.Length}",
                        request.Queue.Name(),
                        request.MaxAttempts,
                        lone,
                        chunk.AddedIds,
                        chunk.RemovedIds,
                        chunk.UnheldIds
                    )
            )
            .ToList();
        return (runId, lone ? ids[0] : null);
    }

    /// <summary>Whether a quote, trade or event that bears on the run has been stored since it was frozen.</summary>
    public static bool HasChangedInputs(this NpgsqlConnection connection, long runId) =>
        connection.Scalar<string>("SELECT valuation.changed_inputs($1)", runId) is not null;

    /// <summary>Null for a run that is up to date, or has no results.</summary>
    public static string? OutdatedReason(this NpgsqlConnection connection, long runId) =>
        connection.Scalar<string>("SELECT outdated_reason FROM report.runs WHERE run_id = $1", runId);

    /// <summary>Records a run that failed before it had inputs.</summary>
    public static long CreateFailedRun(this NpgsqlConnection connection, Run run, string cause) =>
        Insert(connection, run with { Status = RunStatus.Failed, Message = cause });

    /// <summary>
    /// Moves a backfill's unstarted chunks to the nightly queue, for someone who is waiting for that run.
    /// </summary>
    public static void Hurry(this NpgsqlConnection connection, long runId) =>
        connection.Execute(
            """
            UPDATE valuation.chunks SET queue = 'nightly', enqueued_at = NULL WHERE id IN (
                SELECT id FROM valuation.chunks WHERE run_id = $1 AND queue <> 'nightly' AND done_at IS NULL
                    FOR NO KEY UPDATE SKIP LOCKED)
            """,
            runId
        );

    /// <summary>Ends a running run without results. What its chunks stored stays out of sight.</summary>
    public static void AbandonRun(this NpgsqlConnection connection, long runId, RunStatus status, string cause)
    {
        connection.Execute(
            "UPDATE valuation.runs SET status = $2, message = $3, finished_at = now() WHERE id = $1 "
                + "AND status = 'running'",
            runId,
            status.Name(),
            cause
        );
        connection.Execute("UPDATE valuation.chunks SET done_at = now() WHERE run_id = $1 AND done_at IS NULL", runId);
    }

    /// <summary>
    /// The last run signed off for the date is official; without one, the newest published run with no label.
    /// </summary>
    public static void ChooseOfficial(this NpgsqlConnection connection, DateOnly date)
    {
        connection.LockDate(date);
        var id = connection.Scalar<long?>(
            $"""
            SELECT r.id FROM valuation.runs r LEFT JOIN valuation.sign_offs s ON s.run_id = r.id
            WHERE r.date = $1 AND r.label IS NULL AND r.{Published} ORDER BY s.id DESC NULLS LAST, r.id DESC LIMIT 1
            """,
            date
        );
        connection.Execute(
            "UPDATE valuation.runs SET official = false WHERE date = $1 AND official AND id <> $2::bigint",
            date,
            id
        );
        connection.Execute("UPDATE valuation.runs SET official = true WHERE id = $1::bigint AND NOT official", id);
    }

    private static long Insert(NpgsqlConnection connection, Run run) =>
        connection.Scalar<long>(
            """
            INSERT INTO valuation.runs (date, status, settings, version, fingerprint, label, calibrate_only, markets,
                chunks, trades, message, previous_run_id, revision, finished_at)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, CASE WHEN $2 <> 'running' THEN now() END)
                RETURNING id
            """,
            run.Date,
            run.Status.Name(),
            run.Settings,
            run.Version,
            run.Fingerprint,
            run.Label,
            run.CalibrateOnly,
            run.Markets,
            run.Chunks,
            run.Trades,
            run.Message,
            run.PreviousRunId,
            Revisions.Current
        );
}
