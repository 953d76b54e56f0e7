using BatchValuation.Jobs.Settings;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Runs;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace BatchValuation.Jobs.Scheduling;

/// <summary>
/// Quartz's job. It adds a request for every firing since the time up to which the database records the schedule as
/// handled. So missed days are caught up, which Quartz would not do, and hosts that fire together make only one
/// request.
/// </summary>
[DisallowConcurrentExecution]
internal sealed class Nightly(JobSystem system, Nightly.Progress? progress = null) : IJob
{
    // A firing that got no request, for whatever reason, is retried at this interval.
    private static readonly TimeSpan CatchUpInterval = TimeSpan.FromSeconds(10);

    private readonly Progress _progress = progress ?? new(system.Clock.GetUtcNow(), () => false);

    /// <summary>A trigger for each schedule, and one that catches up.</summary>
    /// <param name="isReadingBacklog">Whether files that came during the downtime are still being imported.</param>
    public static void AddTo(IServiceCollection services, JobSystem system, Func<bool> isReadingBacklog)
    {
        services.AddSingleton(system).AddSingleton(new Progress(system.Clock.GetUtcNow(), isReadingBacklog));
        services.AddQuartz(quartz =>
        {
            var job = new JobKey("nightly");
            quartz.UseTimeProvider(system.Clock);
            quartz.AddJob<Nightly>(detail => detail.WithIdentity(job).StoreDurably());
            quartz.AddTrigger(trigger =>
                trigger
                    .ForJob(job)
                    .WithIdentity("catch-up", "start")
                    .StartNow()
                    .WithSimpleSchedule(every => every.WithInterval(CatchUpInterval).RepeatForever())
            );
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
        if (!_progress.IsReadingBacklog())
            TryRequestDue(notBefore: context.ScheduledFireTimeUtc);
        return ValueTask.CompletedTask;
    }

    /// <summary>
    /// Adds the due requests. If that fails until a run is late, the webhook is told directly, without the database.
    /// </summary>
    public void TryRequestDue(DateTimeOffset? notBefore = null)
    {
        var now = system.Clock.GetUtcNow();
        try
        {
            RequestDue(notBefore);
            RecurringJobs.Show(system);
            (_progress.RequestedUntil, _progress.IsFailing) = (now, false);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            if (!_progress.IsFailing)
                system.Logger.Unexpected(e, "Asking for the scheduled dates, which is tried again,");
            _progress.IsFailing = true;
            system.Database.Reconnect();
            ReportLate(now, $"the database cannot be used: {e.Message}");
        }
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
        system.Database.Brief.Transact(connection =>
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

    private void ReportLate(DateTimeOffset now, string cause)
    {
        foreach (var schedule in system.Settings.Schedules)
        {
            foreach (
                var (_, date) in schedule
                    .FiringsAfter(_progress.RequestedUntil)
                    .TakeWhile(firing => firing.Time + schedule.LateAfter <= now)
            )
            {
                if (
                    !_progress.Reported.Contains((schedule.Name, date))
                    && new Notifier(system).ReportMissedFiring(schedule.Name, date, cause)
                )
                {
                    _progress.Reported.Add((schedule.Name, date));
                }
            }
        }
    }

    /// <summary>State kept between firings, since Quartz makes a new job object for each.</summary>
    internal sealed class Progress(DateTimeOffset start, Func<bool> isReadingBacklog)
    {
        public Func<bool> IsReadingBacklog => isReadingBacklog;

        public DateTimeOffset RequestedUntil { get; set; } = start;

        public bool IsFailing { get; set; }

        public HashSet<(string Schedule, DateOnly Date)> Reported { get; } = [];
    }
}
