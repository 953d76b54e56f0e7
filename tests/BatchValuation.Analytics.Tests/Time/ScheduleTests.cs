namespace BatchValuation.Analytics.Tests.Time;

public class ScheduleTests
{
    // From QuantLib 1.29: backward, modified following, no end-of-month rule.
    [Theory]
    [InlineData("2020-01-31", "2021-01-31", 3, "2020-01-31 2020-04-30 2020-07-31 2020-10-30 2021-01-29")]
    [InlineData("2023-02-28", "2024-02-29", 6, "2023-02-28 2023-08-29 2024-02-29")]
    [InlineData("2020-02-29", "2022-02-28", 12, "2020-02-28 2021-02-26 2022-02-28")]
    [InlineData("2020-12-25", "2021-12-25", 6, "2020-12-28 2021-06-25 2021-12-27")]
    [InlineData("2020-03-10", "2021-08-31", 6, "2020-03-10 2020-08-31 2021-02-26 2021-08-31")]
    [InlineData("2020-05-29", "2021-05-31", 12, "2020-05-29 2021-05-31")]
    public void Backward_MonthEndsLeapDaysHolidaysAndStubs(string start, string end, int months, string expected) =>
        Assert.Equal(
            expected.Split(' ').Select(Day),
            Schedule.Backward(Day(start), Day(end), months, Calendars.Target)
        );

    [Theory]
    [InlineData("2024-03-16", "2024-03-17")]
    [InlineData("2025-03-18", "2024-03-18")]
    public void Backward_NoPeriod_Fails(string start, string end) =>
        Expect.Failure(() => Schedule.Backward(Day(start), Day(end), 6, Calendars.Target), start, end);
}
