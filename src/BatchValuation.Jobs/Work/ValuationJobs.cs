using BatchValuation.Storage.Runs;
using Hangfire;

namespace BatchValuation.Jobs.Work;

/// <summary>What Hangfire calls. Queued jobs name this class and its methods, so they must keep their names.</summary>
[AutomaticRetry(Attempts = 0)]
internal sealed class ValuationJobs(JobSystem system)
{
    /// <param name="title">For the dashboard.</param>
    [JobDisplayName("{1}")]
    public void ValueDate(long requestId, string title, CancellationToken cancellation)
    {
        var planner = new Planner(system);
        new WorkAttempt<Request>(system, WorkTable.Requests, requestId, planner).Run(cancellation);
        system.ThroughOutage(Dispatch, cancellation);
        if (planner.LoneChunkId is { } chunkId)
            ValueChunk(chunkId, title, cancellation);

        bool Dispatch()
        {
            system.Queue.Dispatch();
            return true;
        }
    }

    /// <inheritdoc cref="ValueDate"/>
    [JobDisplayName("{1}")]
    public void ValueChunk(long chunkId, string title, CancellationToken cancellation) =>
        new WorkAttempt<Chunk>(system, WorkTable.Chunks, chunkId, new ChunkValuer(system)).Run(cancellation);
}
