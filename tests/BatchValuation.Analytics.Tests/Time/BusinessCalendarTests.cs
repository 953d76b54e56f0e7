namespace BatchValuation.Analytics.Tests.Time;

public class BusinessCalendarTests
{
    // Easter 2024 closes TARGET from 29 March to 1 April.
    [Theory]
    [InlineData("2024-03-28", 0, "2024-03-28")]
    [InlineData("2024-03-29", 0, "2024-04-02")]
    [InlineData("2024-03-28", 1, "2024-04-02")]
    [InlineData("2024-03-30", 2, "2024-04-03")]
    [InlineData("2024-04-02", -2, "2024-03-27")]
    [InlineData("2024-04-01", -1, "2024-03-28")]
    public void Advance_AroundEaster(string from, int days, string expected) =>
        Assert.Equal(Day(expected), Calendars.Target.Advance(Day(from), days));

    [Theory]
    [InlineData("2024-03-29", "2024-03-28")]
    [InlineData("2024-04-01", "2024-04-02")]
    [InlineData("2020-02-29", "2020-02-28")]
    [InlineData("2024-02-29", "2024-02-29")]
    public void ModifiedFollowing_StaysInTheMonth(string date, string expected) =>
        Assert.Equal(Day(expected), Calendars.Target.ModifiedFollowing(Day(date)));

    [Fact]
    public void WithHolidays_ClosesOnlyTheCopy()
    {
        var calendar = Calendars.Target.WithHolidays([Today]);
        Assert.False(calendar.IsBusinessDay(Today));
        Assert.False(calendar.IsBusinessDay(Day("2024-12-25")));
        Assert.True(Calendars.Target.IsBusinessDay(Today));
    }

    [Fact]
    public void Advance_BeyondTheTable_Fails()
    {
        Expect.Failure(() => Calendars.Target.Advance(Day("2200-01-01"), 1), "2200-01-01", "TARGET");
        Expect.Failure(() => Calendars.Target.Advance(Day("2199-12-31"), 1), "TARGET");
    }
}
