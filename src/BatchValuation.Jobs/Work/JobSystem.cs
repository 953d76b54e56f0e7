using BatchValuation.Jobs.Loading;
using BatchValuation.Jobs.Settings;
using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using Microsoft.Extensions.Logging;

namespace BatchValuation.Jobs.Work;

/// <summary>
/// A process's access to the shared job queue: it submits valuation requests, and can start workers for them.
/// </summary>
internal sealed class JobSystem
{
    private TaskCompletionSource _jobEnd = new();

    public JobSystem(
        Database database,
        JobSettings settings,
        ILoggerFactory loggers,
        TimeProvider clock,
        TimeSpan queuePoll
    )
    {
        (Database, Settings, Clock, Logger) = (database, settings, clock, loggers.CreateLogger("BatchValuation"));

        Pooler.RequireOwnSessions(database);
        Queue = new HangfireQueue(database, queuePoll);
    }

    public Database Database { get; }

    public JobSettings Settings { get; }

    public TimeProvider Clock { get; }

    public ILogger Logger { get; }

    public HangfireQueue Queue { get; }

    public RunLoader Loader { get; } = new();

    /// <summary>Completes when this process next ends a job.</summary>
    public Task NextJobEnd => _jobEnd.Task;

    /// <summary>When the webhook may first hear of a new request; null without a webhook.</summary>
    public DateTimeOffset? NotifyAt => Settings.Webhook is null ? null : Clock.GetUtcNow();

    /// <summary>A request under this host's settings, for the nightly queue.</summary>
    public Request NewRequest(DateOnly date, string user) =>
        new(date, Settings.Valuation.Json, Settings.ChunkSize, user)
        {
            MaxAttempts = Settings.MaxAttempts,
            NotifyAt = NotifyAt,
        };

    /// <summary>Stores and enqueues a request, and records who made it.</summary>
    public long Submit(Request request)
    {
        var id = Database.Brief.Transact(connection =>
        {
            connection.RecordAction(request.RequestedBy, "run", $"{request.Date:O}{request.Remarks()}");
            return connection.AddRequests([request])[0];
        });
        Queue.Dispatch();
        return id;
    }

    public void JobEnded() => Interlocked.Exchange(ref _jobEnd, new TaskCompletionSource()).SetResult();

    /// <summary>
    /// Calibrates the previous run's markets on another thread, while a request is queued and its inputs are frozen.
    /// </summary>
    public void Prepare(Request request)
    {
        if (request is { Queue: JobQueue.Nightly, CalibrateOnly: false })
            Task.Run(() => CalibratePrevious(request));
    }

    public Workers StartWorkers(params JobQueue[] queues) => new(this, queues);

    /// <summary>Retries the work while the database is unavailable: without limit, or until the timeout.</summary>
    public T ThroughOutage<T>(Func<T> work, CancellationToken cancellation, TimeSpan? timeout = null)
    {
        var began = Environment.TickCount64;
        for (var tries = 1; ; tries++)
        {
            try
            {
                return work();
            }
            catch (Exception e)
                when (Database.IsOutage(e) && !(Environment.TickCount64 - began > timeout?.TotalMilliseconds))
            {
                if (tries % 30 == 1)
                    Logger.Outage(e.Message);
                Database.Reconnect();
                cancellation.WaitHandle.WaitOne(Math.Min(250 * tries, 2000));
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    private void CalibratePrevious(Request request)
    {
        try
        {
            var pricers = Database.Use(connection =>
                connection.PreviousRunId(request.Date, request.Label) is { } id && connection.FindRun(id) is { } run
                    ? Loader.Pricers(connection, run)
                    : null
            );
            _ = pricers?.Markets.Results;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // This is only a head start. The chunks build the same markets, and report any error.
        }
    }
}
