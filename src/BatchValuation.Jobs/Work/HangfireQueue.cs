using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Hangfire;
using Hangfire.AspNetCore;
using Hangfire.Common;
using Hangfire.Logging;
using Hangfire.PostgreSql;
using Hangfire.States;
using Hangfire.Storage;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>Hangfire's storage in our database, and the sending of ready work to it.</summary>
internal sealed class HangfireQueue
{
    /// <summary>The size of the connection pool that all of Hangfire's threads share.</summary>
    public const int Connections = 6;

    private readonly Database _database;
    private readonly BackgroundJobClient _client;

    public HangfireQueue(Database database, TimeSpan pollInterval)
    {
        _database = database.Brief;
        Install(database);
        Storage = new PostgreSqlStorage(
            new ConnectionFactory(database.Pool(nameof(Hangfire), Connections)),
            new PostgreSqlStorageOptions
            {
                PrepareSchemaIfNecessary = false,

                // Without sliding, a killed worker's job would wait half an hour, or a long job would overlap itself.
                UseSlidingInvisibilityTimeout = true,
                InvisibilityTimeout = TimeSpan.FromSeconds(15),

                // Long polling would hold a connection for each thread, and wait without limit on a silent one.
                EnableLongPolling = false,
                QueuePollInterval = pollInterval,

                // A killed process leaves its locks behind, so they must expire soon.
                DistributedLockTimeout = TimeSpan.FromSeconds(15),
            }
        );
        _client = new BackgroundJobClient(Storage);
    }

    public JobStorage Storage { get; }

    /// <summary>
    /// Creates or upgrades Hangfire's own schema. An up-to-date one is left alone, so workers need no right to create.
    /// </summary>
    public static void Install(Database database)
    {
        var latest = typeof(PostgreSqlStorage)
            .Assembly.GetManifestResourceNames()
            .Select(name => name.Split('.') is [.., "Install", ['v', .. var version], "sql"] ? int.Parse(version) : 0)
            .Max();
        using var connection = database.Open();
        if (IsCurrent())
            return;
        using var schemaLock = connection.SessionLock(LockKind.Schema, 0);
        if (IsCurrent())
            return;

        // The installer changes its connection's search path.
        using var own = database.Open();
        PostgreSqlObjectsInstaller.Install(own);
        own.Execute("RESET search_path");

        bool IsCurrent() =>
            connection.Scalar<bool>("SELECT to_regclass('hangfire.schema') IS NOT NULL")
            && connection.Scalar<int>("SELECT max(version) FROM hangfire.schema") >= latest;
    }

    /// <summary>Hangfire has one logger for the whole process.</summary>
    public static void LogTo(ILoggerFactory loggers) =>
        LogProvider.SetCurrentLogProvider(new AspNetCoreLogProvider(loggers));

    /// <summary>
    /// Loads Hangfire's serialiser and Npgsql's mappings on another thread, while the settings are read.
    /// </summary>
    public static void Preload() =>
        Task.Run(() =>
        {
            new NpgsqlDataSourceBuilder("Host=unused").Build().Dispose();
            InvocationData.SerializeJob(ChunkJob(0, "")).SerializePayload();
        });

    /// <summary>Enqueues whatever is ready. Chunks go first, so that a run ends before the next begins.</summary>
    public void Dispatch()
    {
        foreach (var work in _database.Use(WorkTable.Chunks.ClaimReady))
        {
            Enqueue(WorkTable.Chunks, work, ChunkJob(work.Id, work.Title));
        }
        foreach (var work in _database.Use(WorkTable.Requests.ClaimReady))
        {
            Enqueue(
                WorkTable.Requests,
                work,
                Job.FromExpression<ValuationJobs>(jobs => jobs.ValueDate(work.Id, work.Title, CancellationToken.None))
            );
        }

        void Enqueue(WorkTable table, ReadyWork work, Job job)
        {
            var state = new EnqueuedState(work.Queue.Name());
            var isResumed =
                work.JobId is { } waiting && _client.ChangeState($"{waiting}", state, ScheduledState.StateName);
            if (!isResumed && _client.Create(job, state) is { } jobId)
                _database.Use(connection => table.RecordJob(connection, work.Id, long.Parse(jobId)));
        }
    }

    /// <summary>Lists the jobs that started a run as failed, now that one of its chunks has.</summary>
    public void FailJobsOf(long runId, Exception cause)
    {
        const string Jobs = "SELECT job_id::text FROM valuation.requests WHERE run_id = $1 AND job_id IS NOT NULL";
        foreach (var jobId in _database.Use(connection => connection.Values<string>(Jobs, runId)))
            _client.ChangeState(jobId!, new FailedState(cause), SucceededState.StateName);
    }

    /// <summary>Whether a job has ended before, so that only an operator's Requeue can have started it again.</summary>
    public bool HasEnded(long jobId) =>
        _database.Use(connection =>
            connection.Scalar<bool>(
                "SELECT EXISTS (SELECT FROM hangfire.state WHERE jobid = $1 AND name IN ('Succeeded', 'Failed'))",
                jobId
            )
        );

    private static Job ChunkJob(long id, string title) =>
        Job.FromExpression<ValuationJobs>(jobs => jobs.ValueChunk(id, title, CancellationToken.None));

    private sealed class ConnectionFactory(Database database) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => database.Open();
    }
}
