using BatchValuation.Storage;
using BatchValuation.Storage.Access;

namespace BatchValuation.Jobs;

/// <summary>Whether the service can do tonight's work, and did last night's.</summary>
/// <param name="Workers">
/// Worker threads on the nightly queue, on any host, that were heard from in the last 30 seconds.
/// </param>
/// <param name="LastGoodRunAgeSeconds">Since the official run of the latest date finished.</param>
internal sealed record Health(
    bool Database,
    long Workers,
    long PendingJobs,
    long? LastGoodRunId,
    DateOnly? LastGoodRunDate,
    double? LastGoodRunAgeSeconds
)
{
    public bool IsUp => Database && Workers > 0;

    public static Health Check(Database database)
    {
        try
        {
            return database.Use(connection =>
                connection
                    .Query<Health>(
                        """
                        SELECT true AS database,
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
                        """
                    )
                    .Single()
            );
        }
        catch (Exception e) when (e is StorageException || Storage.Database.IsOutage(e))
        {
            return new Health(false, 0, 0, null, null, null);
        }
    }
}
