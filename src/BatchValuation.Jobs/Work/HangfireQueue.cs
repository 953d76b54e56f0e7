using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Hangfire;
using Hangfire.Common;
using Hangfire.PostgreSql;
using Hangfire.States;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>Hangfire's storage in our database, and the sending of ready work to it.</summary>
internal sealed class HangfireQueue
{
    private readonly Database _database;
    private readonly BackgroundJobClient _client;

    public HangfireQueue(Database database)
    {
        _database = database;
        Install(database);
        Storage = new PostgreSqlStorage(
            new Connections(database),
            new PostgreSqlStorageOptions
            {
                PrepareSchemaIfNecessary = false,

                // Without sliding, a killed worker's job would wait half an hour, or a long job would overlap itself.
                UseSlidingInvisibilityTimeout = true,
                InvisibilityTimeout = TimeSpan.FromSeconds(15),
                EnableLongPolling = true,
                QueuePollInterval = TimeSpan.FromSeconds(1),

                // These locks outlive a killed process.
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
        using var turn = connection.SessionLock(LockKind.Schema, 0);
        if (IsCurrent())
            return;

        // The installer changes its connection's search path.
        using var own = database.Open();
        PostgreSqlObjectsInstaller.Install(own);

        bool IsCurrent() =>
            connection.Scalar<bool>("SELECT to_regclass('hangfire.schema') IS NOT NULL")
            && connection.Scalar<int>("SELECT max(version) FROM hangfire.schema") >= latest;
    }

    /// <summary>Enqueues whatever is ready. Chunks go first, so that a run ends before the next begins.</summary>
    public void Dispatch()
    {
        using var connection = _database.Open();
        foreach (var work in WorkTable.Chunks.ClaimReady(connection))
        {
            Enqueue(
                WorkTable.Chunks,
                work,
                Job.FromExpression<ValuationJobs>(jobs => jobs.ValueChunk(work.Id, work.Title, CancellationToken.None))
            );
        }
        foreach (var work in WorkTable.Requests.ClaimReady(connection))
        {
            Enqueue(
                WorkTable.Requests,
                work,
                Job.FromExpression<ValuationJobs>(jobs => jobs.ValueDate(work.Id, work.Title, CancellationToken.None))
            );
        }

        void Enqueue(WorkTable table, ReadyWork work, Job job)
        {
            if (_client.Create(job, new EnqueuedState(work.Queue.Name())) is { } jobId)
                table.RecordJob(connection, work.Id, long.Parse(jobId));
        }
    }

    private sealed class Connections(Database database) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => database.Open();
    }
}
