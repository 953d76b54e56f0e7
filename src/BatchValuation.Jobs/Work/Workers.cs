using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Hangfire;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>
/// A Hangfire server for each queue, a sweeper that enqueues lost or postponed work again, a heartbeat, and the sender
/// of webhook notices.
/// </summary>
internal sealed class Workers : IDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(12);

    private readonly JobSystem _system;
    private readonly BackgroundJobServer[] _servers;
    private readonly CancellationTokenSource _stopping = new();
    private readonly Thread[] _loops;

    public Workers(JobSystem system, JobQueue[] queues)
    {
        _system = system;
        _loops =
        [
            Repeat("The heartbeat", Heartbeat, HeartbeatInterval),
            Repeat("Sweeping", Sweep, SweepInterval),
            Repeat("Notifying", new Notifier(system).Deliver, SweepInterval),
        ];
        _servers = Array.ConvertAll(queues, queue => new BackgroundJobServer(
            new BackgroundJobServerOptions
            {
                ServerName = $"{Environment.MachineName}-{queue.Name()}",
                Queues = [queue.Name()],
                WorkerCount = system.Settings.Threads,
                Activator = new JobsActivator(system),
                HeartbeatInterval = TimeSpan.FromSeconds(5),
                ServerCheckInterval = TimeSpan.FromSeconds(30),
                ServerTimeout = TimeSpan.FromMinutes(2),
                ShutdownTimeout = LongestStop,
            },
            system.Queue.Storage
        ));
    }

    public static string Name { get; } = $"{Environment.MachineName}:{Environment.ProcessId}";

    /// <summary>Unfinished work is released, for another worker or the next start.</summary>
    public void Dispose()
    {
        _stopping.Cancel();
        Array.ForEach(_servers, server => server.SendStop());

        // A thread that waits on a silent database is left behind. The sweeper of any host recovers its work.
        var stopping = new Thread(() =>
        {
            Array.ForEach(_servers, server => server.Dispose());
            Array.ForEach(_loops, loop => loop.Join());
            _stopping.Dispose();
        })
        {
            IsBackground = true,
        };
        stopping.Start();
        stopping.Join(LongestStop);
    }

    // On a connection of its own, so that an exhausted pool cannot make this process look frozen.
    private void Heartbeat()
    {
        using var connection = _system.Database.Pool(nameof(Heartbeat), 1).Open();
        connection.RecordHeartbeat(_system.Database.SessionName, Name);
        try
        {
            connection.EndSilentHosts().ForEach(_system.Logger.Silent);
        }
        catch (PostgresException e) when (e.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            throw new StorageException(
                "A worker is silent, but this user may not end its sessions. Give all workers one user, or "
                    + "grant pg_signal_backend."
            );
        }
    }

    private void Sweep()
    {
        foreach (
            var title in _system.Database.Brief.Use(c =>
                WorkTable.Chunks.RecoverLost(c).Concat(WorkTable.Requests.RecoverLost(c))
            )
        )
        {
            Metrics.Recovered.Add(1);
            _system.Logger.Recovered(title);
        }

        _system.Database.Brief.Transact(connection =>
            connection.WakeOnData(_system.Clock.GetUtcNow(), _system.NotifyAt)
        );
        _system.Queue.Dispatch();
    }

    // Reports a failure once, not at every turn while it lasts.
    private Thread Repeat(string activity, Action action, TimeSpan interval)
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
                    if (Database.IsOutage(e))
                        _system.Database.Reconnect();
                    if (healthy && Database.IsOutage(e))
                        _system.Logger.Outage(e.Message);
                    else if (healthy)
                        _system.Logger.Unexpected(e, activity);
                    healthy = false;
                }
            } while (!_stopping.Token.WaitHandle.WaitOne(interval));
        });
        thread.IsBackground = true;
        thread.Start();
        return thread;
    }

    private sealed class JobsActivator(JobSystem system) : JobActivator
    {
        public override JobActivatorScope BeginScope(JobActivatorContext context) =>
            new Scope(system, long.Parse(context.BackgroundJob.Id));

        private sealed class Scope(JobSystem system, long jobId) : JobActivatorScope
        {
            public override object Resolve(Type type) => new ValuationJobs(system, jobId);

            public override void DisposeScope() => system.JobEnded();
        }
    }
}
