using System.Text.RegularExpressions;
using BatchValuation.Jobs.Settings;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Hangfire.Common;
using Hangfire.Storage;

namespace BatchValuation.Jobs.Scheduling;

/// <summary>Lists the schedules among Hangfire's recurring jobs, without letting Hangfire fire them.</summary>
internal static partial class RecurringJobs
{
    private const string Set = "recurring-jobs";

    // Hangfire fires an entry when its score, as a Unix time, is from zero to now.
    private const double Never = -1;

    public static void Show(JobSystem system)
    {
        var schedules = system.Settings.Schedules;
        var entries = schedules.ToDictionary(schedule => schedule.Name, schedule => Entry(system, schedule));
        using var storage = system.Queue.Storage.GetConnection();
        var stale = storage.GetAllItemsFromSet(Set).Except(entries.Keys).ToList();
        using var transaction = storage.CreateWriteTransaction();
        foreach (var name in stale)
        {
            transaction.RemoveFromSet(Set, name);
            transaction.RemoveHash($"recurring-job:{name}");
        }

        foreach (var (name, entry) in entries)
        {
            transaction.SetRangeInHash($"recurring-job:{name}", entry);
            transaction.AddToSet(Set, name, Never);
        }

        transaction.Commit();
    }

    private static Dictionary<string, string> Entry(JobSystem system, NightlySchedule schedule)
    {
        var job = Job.FromExpression<ValuationJobs>(jobs => jobs.ValueSchedule(schedule.Name, CancellationToken.None));
        var last = system.Database.Brief.Use(connection => connection.LastRequestOf(schedule.Name));
        var next = schedule
            .FiringsAfter(system.Clock.GetUtcNow())
            .Select(firing => (DateTimeOffset?)firing.Time)
            .FirstOrDefault();
        return new()
        {
            ["Job"] = InvocationData.SerializeJob(job).SerializePayload(),
            ["Cron"] = ToHangfireCron(schedule.Cron.CronExpressionString),
            ["TimeZoneId"] = schedule.Cron.TimeZone.Id,
            ["Queue"] = JobQueue.Nightly.Name(),
            ["NextExecution"] = Time(next),
            ["LastExecution"] = Time(last?.RequestedAt),
            ["LastJobId"] = $"{last?.JobId}",
            ["V"] = "2",
        };

        static string Time(DateTimeOffset? time) =>
            time is { } known ? JobHelper.SerializeDateTime(known.UtcDateTime) : "";
    }

    // Hangfire's cron expressions have no year field, and count the weekdays from zero.
    private static string ToHangfireCron(string cron)
    {
        var fields = cron.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', [.. fields[..5], Weekday().Replace(fields[5], day => $"{int.Parse(day.Value) - 1}")]);
    }

    [GeneratedRegex(@"(?<![#/])\d")]
    private static partial Regex Weekday();
}
