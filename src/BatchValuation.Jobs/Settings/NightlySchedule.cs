using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Settings;
using Quartz;
using TimeZoneConverter;

namespace BatchValuation.Jobs.Settings;

internal enum ValuationDay
{
    /// <summary>The day on which the schedule fires, in its own zone.</summary>
    Same,

    /// <summary>The business day before that, for a run after midnight.</summary>
    Previous,
}

/// <param name="Markets">The indices it values; null for all.</param>
/// <param name="Wait">How long after the firing missing market data is waited for.</param>
/// <param name="LateAfter">How long after the firing an unfinished run is reported as late.</param>
internal sealed record NightlySchedule(
    string Name,
    CronExpression Cron,
    BusinessCalendar Calendar,
    string[]? Markets,
    ValuationDay Day,
    TimeSpan Wait,
    TimeSpan LateAfter
)
{
    /// <summary>
    /// Why this host cannot run the schedule, or null. It stops only the scheduler, and no other command.
    /// </summary>
    public string? WhyUnusable { get; init; }

    public static NightlySchedule Read(string name, SettingsNode node, ValuationSettings valuation)
    {
        var id = node["TimeZone"].Required().Text() ?? "UTC";

        // Without ICU, Windows knows its zones only by its own names.
        var isInstalled =
            TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) || TZConvert.TryGetTimeZoneInfo(id, out zone);
        if (!isInstalled && !TZConvert.KnownIanaTimeZoneNames.Contains(id))
            node["TimeZone"].Fault($"'{id}' is not a time zone such as Europe/Berlin");
        CronExpression? cron = null;
        if (node["Cron"].Required().Text() is { } text && !CronExpression.TryParse(text, out cron))
        {
            node["Cron"]
                .Fault($"'{text}' is not a Quartz cron expression, which starts with seconds: 0 30 19 ? * MON-FRI");
        }

        string[] markets =
        [
            .. node["Markets"].Items().Select(item => item.OneOf(valuation.Markets)?.Index.Name).OfType<string>(),
        ];
        if (node["Markets"].Exists && node["Markets"].Items().Count == 0)
            node["Markets"].Fault("is empty; leave it out to value every market");
        return new NightlySchedule(
            name,
            (cron ?? new CronExpression("0 0 0 * * ?")).WithTimeZone(zone ?? TimeZoneInfo.Utc),
            node["Calendar"].Required().OneOf(valuation.Calendars) ?? Calendars.Target,
            markets.Length > 0 ? markets : null,
            node["ValuationDay"].Choice<ValuationDay>() ?? ValuationDay.Same,
            TimeSpan.FromMinutes(node["WaitMinutes"].Number(0, 1440) ?? 120),
            TimeSpan.FromMinutes(node["LateAfterMinutes"].Number(0, 1440) ?? 30)
        )
        {
            WhyUnusable = isInstalled
                ? null
                : $"Schedule {name} needs the time zone {id}, which this system lacks. Install tzdata.",
        };
    }

    /// <summary>The firings after a time, each with the date it values. Those on a holiday are left out.</summary>
    public IEnumerable<(DateTimeOffset Time, DateOnly Date)> FiringsAfter(DateTimeOffset after)
    {
        while (Cron.GetNextValidTimeAfter(after) is { } time)
        {
            // The date comes from when it was due, not from when it ran, which may be after midnight.
            var day = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, Cron.TimeZone).DateTime);
            if (!BusinessCalendar.Covers(day))
                yield break;
            if (Day == ValuationDay.Previous)
                yield return (time, Calendar.Advance(day, -1));
            else if (Calendar.IsBusinessDay(day))
                yield return (time, day);
            after = time;
        }
    }
}
