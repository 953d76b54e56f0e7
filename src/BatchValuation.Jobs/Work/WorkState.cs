using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>The state of a request or a chunk, as Hangfire's dashboard shows it.</summary>
/// <param name="IsFailure">Its job is to be listed as failed.</param>
internal sealed record WorkState(string Text, long? RunId, bool IsOpen, bool IsFailure)
{
    private static readonly WorkState Gone = new("no longer on record", null, false, false);

    public static WorkState OfRequest(NpgsqlConnection connection, long id)
    {
        if (connection.FindRequestState(id) is not { } day)
            return Gone;
        var text = day.Status switch
        {
            RequestStatus.Pending => day.Message is null ? "not yet started" : $"waiting, as {day.Message}",
            RequestStatus.UpToDate => $"up to date in run {day.RunId}",
            _ when day.RunId is { } runId => OfRun(connection, connection.FindRun(runId)!),
            _ => $"{day.Status.Name()}: {day.Message}",
        };
        return new WorkState(text, day.RunId, day.Status == RequestStatus.Pending, day.RunStatus == RunStatus.Failed);
    }

    public static WorkState OfChunk(NpgsqlConnection connection, long id)
    {
        const string Query = """
            SELECT run_id, done_at IS NULL AS is_open, failed_at IS NOT NULL AS has_failed
            FROM valuation.chunks WHERE id = $1
            """;
        if (connection.Query<ChunkLine>(Query, id) is not [var chunk])
            return Gone;
        var run = connection.FindRun(chunk.RunId)!;
        return new WorkState(OfRun(connection, run), run.Id, chunk.IsOpen, chunk.HasFailed);
    }

    private static string OfRun(NpgsqlConnection connection, Run run) =>
        run.Status switch
        {
            RunStatus.Running when connection.ChunkProgress(run.Id) is var (done, all) =>
                $"run {run.Id} has {done} of {all} chunks done",
            RunStatus.Finished => $"run {run.Id} finished, with {run.Trades} trades and {run.Warnings} warnings",
            RunStatus.Partial => $"run {run.Id} is partial: {run.FailedTrades} trades, {run.FailedSmiles} smiles and "
                + $"{run.FailedCurves} curves failed",
            _ => $"run {run.Id} {run.Status.Name()}: {run.Message}",
        };

    private sealed record ChunkLine(long RunId, bool IsOpen, bool HasFailed);
}
