using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using Hangfire;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>What Hangfire calls. Queued jobs name this class and its methods, so they must keep their names.</summary>
/// <remarks>Each method gives its outcome for the dashboard, and throws if its run has failed.</remarks>
[AutomaticRetry(Attempts = 0)]
[JobStates]
internal sealed class ValuationJobs(JobSystem system, long jobId)
{
    private const string Requeuer = "Hangfire's dashboard";

    /// <param name="title">For the dashboard.</param>
    public object ValueDate(long requestId, string title, CancellationToken cancellation) =>
        IsRequeued(cancellation) ? Repeat(_ => requestId, title, cancellation) : Plan(requestId, cancellation);

    /// <inheritdoc cref="ValueDate"/>
    public object ValueChunk(long chunkId, string title, CancellationToken cancellation)
    {
        const string Request =
            "SELECT min(q.id) FROM valuation.requests q JOIN valuation.chunks c USING (run_id) WHERE c.id = $1";
        return IsRequeued(cancellation)
            ? Repeat(c => c.Scalar<long?>(Request, chunkId), title, cancellation)
            : Value(chunkId, cancellation);
    }

    /// <summary>For "Trigger now" on a schedule: its last date again.</summary>
    public object ValueSchedule(string name, CancellationToken cancellation) =>
        Repeat(connection => connection.LastRequestOf(name)?.Id, $"the last date of schedule {name}", cancellation);

    private bool IsRequeued(CancellationToken cancellation) =>
        system.ThroughOutage(() => system.Queue.HasEnded(jobId), cancellation);

    private object Repeat(Func<NpgsqlConnection, long?> request, string what, CancellationToken cancellation)
    {
        var repeated = Read(
            connection =>
                request(connection) is { } id ? connection.RepeatRequest(id, Requeuer, system.NotifyAt, jobId) : 0,
            cancellation
        );
        return repeated > 0
            ? Plan(repeated, cancellation)
            : throw new RunFailedException($"Nothing is on record for {what}. Use 'batchval run'.");
    }

    private object Plan(long requestId, CancellationToken cancellation)
    {
        var planner = new Planner(system);
        new WorkAttempt<Request>(system, WorkTable.Requests, requestId, planner).Run(cancellation);
        system.ThroughOutage(Dispatch, cancellation);
        return planner.LoneChunkId is { } chunkId
            ? Value(chunkId, cancellation)
            : Outcome(Read(c => WorkState.OfRequest(c, requestId), cancellation));

        bool Dispatch()
        {
            system.Queue.Dispatch();
            return true;
        }
    }

    private object Value(long chunkId, CancellationToken cancellation)
    {
        try
        {
            new WorkAttempt<Chunk>(system, WorkTable.Chunks, chunkId, new ChunkValuer(system)).Run(cancellation);
            return Outcome(Read(c => WorkState.OfChunk(c, chunkId), cancellation));
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            if (Read(c => WorkState.OfChunk(c, chunkId), cancellation) is { IsFailure: true, RunId: { } runId } state)
                system.Queue.FailJobsOf(runId, new RunFailedException(state.Text));
            throw;
        }
    }

    private static object Outcome(WorkState state) =>
        state switch
        {
            { IsFailure: true } => throw new RunFailedException(state.Text),
            { IsOpen: true } => new Postponed(state.Text),
            _ => state.Text,
        };

    private T Read<T>(Func<NpgsqlConnection, T> query, CancellationToken cancellation) =>
        system.ThroughOutage(() => system.Database.Brief.Use(query), cancellation);
}
