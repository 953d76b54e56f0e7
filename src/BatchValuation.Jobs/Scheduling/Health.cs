using BatchValuation.Jobs.Settings;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.Jobs.Scheduling;

/// <summary>Whether the service can do tonight's work, and did last night's.</summary>
/// <param name="Workers">
/// Worker threads on the nightly queue, on any host, that were heard from in the last 30 seconds.
/// </param>
/// <param name="Stalled">The runs that are due and not progressing, a line each.</param>
/// <param name="LastGoodRunAgeSeconds">The time since the official run of the latest date finished.</param>
internal sealed record Health(
    bool Database,
    long Workers,
    long PendingJobs,
    long? LastGoodRunId,
    DateOnly? LastGoodRunDate,
    double? LastGoodRunAgeSeconds,
    string[] Stalled
)
{
    public static Health NoDatabase { get; } = new(false, 0, 0, null, null, null, []);

    public bool IsUp => Database && Workers > 0 && Stalled.Length == 0;

    /// <param name="schedules">The schedules that this host runs.</param>
    public static Health Check(Database database, IEnumerable<NightlySchedule> schedules, DateTimeOffset now)
    {
        try
        {
            using var connection = database.Brief.Open();
            var health = connection
                .Query<Health>(
                    $"""
                    SELECT current_setting('transaction_read_only') = 'off' AS database,
                    ARRAY(SELECT title || ' is not being worked on' FROM ({WorkTable.Stalled}) s LIMIT 10)
                        || ARRAY(
                            SELECT title || ' is late, as ' || message FROM valuation.requests
                            WHERE done_at IS NULL AND due_by < $1 AND message IS NOT NULL ORDER BY id LIMIT 10) AS stalled,
                        (SELECT coalesce(sum((data ->> 'WorkerCount')::int), 0) FROM hangfire.server
                         WHERE lastheartbeat > now() - interval '30 seconds'
                             AND data -> 'Queues' @> '"nightly"') AS workers,
                        (SELECT count(*) FROM valuation.requests WHERE done_at IS NULL) + (SELECT count(*)
                            FROM valuation.chunks WHERE done_at IS NULL) AS pending_jobs,
                        r.id AS last_good_run_id, r.date AS last_good_run_date,
                        round(extract(epoch FROM now() - r.finished_at))::double precision AS
                            last_good_run_age_seconds
                    FROM (SELECT) one LEFT JOIN (SELECT * FROM valuation.runs WHERE official ORDER BY date DESC
                        LIMIT 1) r ON true
                    """,
                    now.ToUniversalTime()
                )
                .Single();
            return health with
            {
                Stalled =
                [
                    .. health.Stalled,
                    .. schedules.SelectMany(schedule => MissedFiring(connection, schedule, now)),
                ],
            };
        }
        catch (Exception e) when (e is StorageException or NpgsqlException || Storage.Database.IsOutage(e))
        {
            return NoDatabase;
        }
    }

    private static IEnumerable<string> MissedFiring(
        NpgsqlConnection connection,
        NightlySchedule schedule,
        DateTimeOffset now
    ) =>
        schedule
            .FiringsAfter(connection.ScheduleMark(schedule.Name) ?? now)
            .Take(1)
            .Where(firing => firing.Time.AddMinutes(1) < now)
            .Select(firing => $"Schedule {schedule.Name} has not asked for {firing.Date:O}");
}
