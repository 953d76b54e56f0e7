using BatchValuation.Jobs.Settings;
using BatchValuation.Storage;
using BatchValuation.Storage.Loading;
using BatchValuation.Storage.Runs;
using Hangfire.AspNetCore;
using Hangfire.Logging;
using Microsoft.Extensions.Logging;

namespace BatchValuation.Jobs.Work;

/// <summary>
/// One process's way into the shared work: it asks for valuations, and can start workers that do them.
/// </summary>
internal sealed class JobSystem
{
    public JobSystem(Database database, JobSettings settings, ILoggerFactory loggers, TimeProvider clock)
    {
        LogProvider.SetCurrentLogProvider(new AspNetCoreLogProvider(loggers));
        (Database, Settings, Clock, Logger) = (database, settings, clock, loggers.CreateLogger("BatchValuation"));
        Queue = new HangfireQueue(database);
    }

    public Database Database { get; }

    public JobSettings Settings { get; }

    public TimeProvider Clock { get; }

    public ILogger Logger { get; }

    public HangfireQueue Queue { get; }

    public RunLoader Loader { get; } = new();

    /// <summary>A request under this host's settings, for the nightly queue.</summary>
    public Request NewRequest(DateOnly date, string user) =>
        new(date, Settings.Valuation.Json, Settings.ChunkSize, user)
        {
            MaxAttempts = Settings.MaxAttempts,
            NotifyAt = Settings.Webhook is null ? null : Clock.GetUtcNow(),
        };

    /// <summary>Records who asked for it, too.</summary>
    public long Submit(Request request)
    {
        var id = Database.Transact(connection =>
        {
            connection.RecordAction(request.RequestedBy, "run", $"{request.Date:O}{request.Remarks()}");
            return connection.AddRequests([request])[0];
        });
        Queue.Dispatch();
        return id;
    }

    public Workers StartWorkers(params JobQueue[] queues) => new(this, queues);

    /// <summary>Tries until the database is back.</summary>
    public T ThroughOutage<T>(Func<T> work, CancellationToken cancellation, TimeSpan? patience = null)
    {
        var began = Environment.TickCount64;
        for (var first = true; ; first = false)
        {
            try
            {
                return work();
            }
            catch (Exception e)
                when (Database.IsOutage(e) && !(Environment.TickCount64 - began > patience?.TotalMilliseconds))
            {
                if (first)
                    Logger.Outage(e.Message);
                cancellation.WaitHandle.WaitOne(500);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
