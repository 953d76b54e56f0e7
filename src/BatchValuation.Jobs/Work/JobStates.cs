using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Hangfire.Common;
using Hangfire.States;

namespace BatchValuation.Jobs.Work;

/// <summary>What a job gives back when its work has to wait.</summary>
internal sealed record Postponed(string Reason);

/// <summary>The failure of a run, as the dashboard shows it.</summary>
internal sealed class RunFailedException(string message) : Exception(message);

/// <summary>Shows postponed work as scheduled in the dashboard, and sends requeued jobs to the nightly queue.</summary>
internal sealed class JobStatesAttribute : JobFilterAttribute, IElectStateFilter
{
    // Only a fallback: the sweeper enqueues a postponed job long before this.
    private static readonly TimeSpan Backstop = TimeSpan.FromMinutes(5);

    public void OnStateElection(ElectStateContext context)
    {
        if (context.CandidateState is SucceededState { Result: Postponed postponed })
            context.CandidateState = new ScheduledState(Backstop) { Reason = postponed.Reason };

        // The dashboard's buttons name no queue, and nobody serves the default one.
        if (context.CandidateState is EnqueuedState { Queue: EnqueuedState.DefaultQueue } enqueued)
            enqueued.Queue = JobQueue.Nightly.Name();
    }
}
