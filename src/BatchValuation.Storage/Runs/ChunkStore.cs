using System.Diagnostics;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Stores a chunk's results together with its done mark. The last chunk publishes the run.</summary>
internal static class ChunkStore
{
    public static List<Chunk> Chunks(this NpgsqlConnection connection, long runId) =>
        connection.Query<Chunk>("SELECT * FROM valuation.chunks WHERE run_id = $1 ORDER BY number", runId);

    public static void MarkFailed(this NpgsqlConnection connection, Chunk chunk) =>
        connection.Execute("UPDATE valuation.chunks SET failed_at = now() WHERE id = $1", chunk.Id);

    /// <summary>How many of a run's chunks are done, and how many there are.</summary>
    public static (long Done, long All) ChunkProgress(this NpgsqlConnection connection, long runId) =>
        connection.Scalar<long[]>(
            "SELECT ARRAY[count(done_at), count(*)] FROM valuation.chunks WHERE run_id = $1",
            runId
        )
            is [var done, var all]
            ? (done, all)
            : default;

    /// <param name="chunk">With its worker and timings filled in.</param>
    /// <param name="markets">Given by the first chunk only.</param>
    /// <returns>The run as it now stands; null if it had ended meanwhile, in which case nothing was stored.</returns>
    public static Run? StoreChunk(
        this NpgsqlConnection connection,
        Chunk chunk,
        MarketResults? markets,
        BookResults book
    )
    {
        var (runId, clock) = (chunk.RunId, Stopwatch.StartNew());
        using var transaction = connection.BeginTransaction();
        if (markets is not null)
            ResultTable.Store(connection, runId, markets);
        TradeRows.Copy(connection, connection.FindRun(runId)!, book);
        ResultTable.Store(connection, runId, book);

        // From here on the run's row is locked, so exactly one chunk sees that it is the last.
        var run = connection
            .Query<Run>(
                """
                UPDATE valuation.runs SET failed_trades = failed_trades + $2, smiles = smiles + $3, failed_smiles =
                    failed_smiles + $4,
                    failed_curves = failed_curves + $5
                WHERE id = $1 AND status = 'running' RETURNING *
                """,
                runId,
                book.FailedTrades,
                markets?.Calibrations.Count ?? 0,
                markets?.FailedSmiles ?? 0,
                markets?.FailedCurves ?? 0
            )
            .SingleOrDefault();
        if (run is null || !MarkDone(connection, chunk, clock.Elapsed))
            return null;

        foreach (var engine in book.Engines)
            StoreOnce(connection, runId, engine);
        if (
            !connection.Scalar<bool>(
                "SELECT EXISTS (SELECT FROM valuation.chunks WHERE run_id = $1 AND done_at IS NULL)",
                runId
            )
        )
        {
            run = connection.Publish(run);
        }
        transaction.Commit();
        return run;
    }

    private static bool MarkDone(NpgsqlConnection connection, Chunk chunk, TimeSpan storing) =>
        connection.Execute(
            """
            UPDATE valuation.chunks SET done_at = clock_timestamp(), worker = $2, load_seconds = $3, calibrate_seconds
                = $4, price_seconds = $5,
                store_seconds = $6
            WHERE id = $1 AND done_at IS NULL
            """,
            chunk.Id,
            chunk.Worker,
            chunk.LoadSeconds,
            chunk.CalibrateSeconds,
            chunk.PriceSeconds,
            storing.TotalSeconds
        ) > 0;

    private static void StoreOnce(NpgsqlConnection connection, long runId, EngineResults engine)
    {
        var first =
            connection.Execute(
                "INSERT INTO valuation.run_engines (run_id, index, engine) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
                runId,
                engine.Index,
                engine.Engine
            ) > 0;
        if (first)
            ResultTable.Store(connection, runId, engine);
    }
}
