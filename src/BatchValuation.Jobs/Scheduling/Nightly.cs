using BatchValuation.Jobs.Settings;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Runs;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace BatchValuation.Jobs.Scheduling;

/// <summary>
/// Quartz's job. It asks for every firing since the schedule was last followed, by the mark in the database. So missed
/// days are caught up, which Quartz would not do, and hosts that fire together make one request between them.
/// </summary>
internal sealed class Nightly(JobSystem system) : IJob
{
    /// <summary>A trigger for each schedule, and one that catches up at the start.</summary>
    public static void AddTo(IServiceCollection services, JobSystem system)
    {
        services.AddSingleton(system);
        services.AddQuartz(quartz =>
        {
            var job = new JobKey("nightly");
            quartz.UseTimeProvider(system.Clock);
            quartz.AddJob<Nightly>(detail => detail.WithIdentity(job).StoreDurably());
            quartz.AddTrigger(trigger => trigger.ForJob(job).WithIdentity("catch-up", "start").StartNow());
            foreach (
                var schedule in system.Settings.Schedules.Where(s =>
                    s.Cron.GetNextValidTimeAfter(system.Clock.GetUtcNow()) is not null
                )
            )
            {
                quartz.AddTrigger(trigger =>
                    trigger.ForJob(job).WithIdentity(schedule.Name).WithCronSchedule(schedule.Cron)
                );
            }
        });
        services.AddQuartzHostedService();
    }

    public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        // A timer may fire a moment early.
        system.ThroughOutage(() => RequestDue(notBefore: context.ScheduledFireTimeUtc), cancellationToken);
        return ValueTask.CompletedTask;
    }

    /// <returns>The ids of the new requests.</returns>
    public List<long> RequestDue(DateTimeOffset? notBefore = null)
    {
        var now = system.Clock.GetUtcNow();
        List<long> ids =
        [
            .. system.Settings.Schedules.SelectMany(schedule =>
                RequestDue(schedule, notBefore > now ? notBefore.Value : now)
            ),
        ];
        system.Queue.Dispatch();
        return ids;
    }

    private List<long> RequestDue(NightlySchedule schedule, DateTimeOffset now) =>
        system.Database.Transact(connection =>
        {
            var due = schedule
                .FiringsAfter(connection.AdvanceSchedule(schedule.Name, now))
                .TakeWhile(firing => firing.Time <= now)
                .GroupBy(firing => firing.Date, (_, firings) => firings.Last())
                .Where(firing => !connection.IsPending(schedule.Name, firing.Date))
                .ToList();
            due.ForEach(firing => system.Logger.Fired(schedule.Name, firing.Date));
            return connection.AddRequests(
                due.Select(firing =>
                    system.NewRequest(firing.Date, $"schedule {schedule.Name}") with
                    {
                        Schedule = schedule.Name,
                        Markets = schedule.Markets,
                        Deadline = firing.Time + schedule.Wait,
                        LateAt = firing.Time + schedule.LateAfter,
                    }
                )
            );
        });
}
