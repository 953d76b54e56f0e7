using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Hangfire;

namespace BatchValuation.Jobs.Work;

/// <summary>
/// A Hangfire server for each queue, and a sweeper that sends lost or postponed work again and feeds the webhook.
/// </summary>
internal sealed class Workers : IDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly JobSystem _system;
    private readonly BackgroundJobServer[] _servers;
    private readonly CancellationTokenSource _stopping = new();
    private readonly Thread[] _loops;

    public Workers(JobSystem system, JobQueue[] queues)
    {
        _system = system;
        _servers = Array.ConvertAll(queues, queue => new BackgroundJobServer(
            new BackgroundJobServerOptions
            {
                ServerName = $"{Environment.MachineName}-{queue.Name()}",
                Queues = [queue.Name()],
                WorkerCount = system.Settings.Threads,
                Activator = new JobsActivator(new ValuationJobs(system)),
                HeartbeatInterval = TimeSpan.FromSeconds(5),
                ServerCheckInterval = TimeSpan.FromSeconds(30),
                ServerTimeout = TimeSpan.FromMinutes(2),
                ShutdownTimeout = TimeSpan.FromSeconds(20),
            },
            system.Queue.Storage
        ));
        _loops = [Repeat("Sweeping", Sweep), Repeat("Notifying", new Notifier(system).Deliver)];
    }

    public static string Name { get; } = $"{Environment.MachineName}:{Environment.ProcessId}";

    /// <summary>Work in hand is given back, for another worker or the next start.</summary>
    public void Dispose()
    {
        _stopping.Cancel();
        Array.ForEach(_servers, server => server.SendStop());
        Array.ForEach(_servers, server => server.Dispose());
        Array.ForEach(_loops, loop => loop.Join());
        _stopping.Dispose();
    }

    private void Sweep()
    {
        foreach (
            var title in _system.Database.Use(c =>
                WorkTable.Chunks.RecoverLost(c).Concat(WorkTable.Requests.RecoverLost(c))
            )
        )
        {
            Metrics.Recovered.Add(1);
            _system.Logger.Recovered(title);
        }

        _system.Queue.Dispatch();
    }

    // Reports a failure once, not at every turn while it lasts.
    private Thread Repeat(string activity, Action action)
    {
        var thread = new Thread(() =>
        {
            var healthy = true;
            do
            {
                try
                {
                    action();
                    healthy = true;
                }
                catch (Exception e)
                {
                    if (healthy && Database.IsOutage(e))
                        _system.Logger.Outage(e.Message);
                    else if (healthy)
                        _system.Logger.Unexpected(e, activity);
                    healthy = false;
                }
            } while (!_stopping.Token.WaitHandle.WaitOne(SweepInterval));
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }

    private sealed class JobsActivator(ValuationJobs jobs) : JobActivator
    {
        public override object ActivateJob(Type jobType) => jobs;
    }
}
