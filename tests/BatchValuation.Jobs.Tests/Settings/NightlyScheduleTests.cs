using BatchValuation.Valuation;

namespace BatchValuation.Jobs.Tests.Settings;

public class NightlyScheduleTests
{
    [Theory]
    // Easter 2024: Good Friday and Monday are closed, and the clocks go forward on the Sunday between.
    [InlineData(
        "0 30 19 ? * MON-FRI",
        "Europe/Berlin",
        "same",
        "2024-03-28",
        "03-28 18:30>03-28",
        "04-02 17:30>04-02",
        "04-03 17:30>04-03"
    )]
    // The clocks go back on 27 October.
    [InlineData(
        "0 30 19 ? * MON-FRI",
        "Europe/Berlin",
        "same",
        "2024-10-25",
        "10-25 17:30>10-25",
        "10-28 18:30>10-28",
        "10-29 18:30>10-29"
    )]
    // 02:30 comes twice on 27 October, and fires once.
    [InlineData(
        "0 30 2 * * ?",
        "Europe/Berlin",
        "previous",
        "2024-10-26",
        "10-26 00:30>10-25",
        "10-27 00:30>10-25",
        "10-28 01:30>10-25"
    )]
    // The evening in New York is already the next day in UTC.
    [InlineData(
        "0 0 21 ? * MON-FRI",
        "America/New_York",
        "same",
        "2024-03-08",
        "03-08 02:00>03-07",
        "03-09 02:00>03-08",
        "03-12 01:00>03-11"
    )]
    // The morning in Tokyo is still the day before in UTC.
    [InlineData(
        "0 0 7 ? * MON-FRI",
        "Asia/Tokyo",
        "same",
        "2024-03-07",
        "03-07 22:00>03-08",
        "03-10 22:00>03-11",
        "03-11 22:00>03-12"
    )]
    // After midnight, Saturday's firing values Friday, and Tuesday's values Monday.
    [InlineData(
        "0 30 0 ? * TUE-SAT",
        "Europe/Berlin",
        "previous",
        "2024-03-15",
        "03-15 23:30>03-15",
        "03-18 23:30>03-18",
        "03-19 23:30>03-19"
    )]
    public void FiringsAfter_GivesUtcTimeAndValuationDate(
        string cron,
        string zone,
        string day,
        string from,
        params string[] expected
    ) =>
        Assert.Equal(
            expected,
            Firings(cron, zone, day, from).Take(3).Select(f => $"{f.Time.UtcDateTime:MM-dd HH:mm}>{f.Date:MM-dd}")
        );

    [Fact]
    public void FiringsAfter_TimeThatTheClocksSkip_StillFiresThatDay() =>
        Assert.Equal(
            [30, 31, 1],
            Firings("0 30 2 * * ?", "Europe/Berlin", "previous", "2024-03-30")
                .Take(3)
                .Select(f => f.Time.UtcDateTime.Day)
        );

    [Theory]
    [InlineData("30 19 * * 1-5", "Europe/Berlin", "Schedules.s.Cron")]
    [InlineData("0 30 19 ? * MON-FRI", "Europe/Berlim", "Schedules.s.TimeZone")]
    public void Read_BadSchedule_IsRefusedByName(string cron, string zone, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<RefusedException>(() => Firings(cron, zone, "same", "2024-01-01")).Message
        );

    private static IEnumerable<(DateTimeOffset Time, DateOnly Date)> Firings(
        string cron,
        string zone,
        string day,
        string from
    ) =>
        Rig.Settings(
                $$"""{ "Schedules": { "s": { "Cron": "{{cron}}", "TimeZone": "{{zone}}", "Calendar": "TARGET", "ValuationDay": "{{day}}" } } }"""
            )
            .Schedules.Single()
            .FiringsAfter(DateTimeOffset.Parse($"{from}T00:00:00Z"));
}
