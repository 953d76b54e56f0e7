namespace BatchValuation.Analytics.Tests.Time;

public class DayCountsTests
{
    // ISDA 2006, 4.16 f.
    [Theory]
    [InlineData("2024-01-31", "2024-07-31", 180)]
    [InlineData("2024-01-30", "2024-07-31", 180)]
    [InlineData("2024-01-29", "2024-07-31", 182)]
    [InlineData("2024-02-29", "2025-02-28", 359)]
    [InlineData("2023-08-31", "2024-02-29", 179)]
    public void YearFraction_BondBasis(string start, string end, int days) =>
        Assert.Equal(days / 360.0, DayCount.Thirty360.YearFraction(Day(start), Day(end)));

    [Fact]
    public void YearFraction_ActualCountsTheLeapDay()
    {
        Assert.Equal(366 / 360.0, DayCount.Act360.YearFraction(Day("2024-01-01"), Day("2025-01-01")));
        Assert.Equal(366 / 365.0, DayCount.Act365F.YearFraction(Day("2024-01-01"), Day("2025-01-01")));
    }

    [Theory]
    [InlineData("2024-02-29", "2029-02-28", 60)]
    [InlineData("2024-01-15", "2025-01-14", 11)]
    public void WholeMonthsTo_RoundsDown(string start, string end, int months) =>
        Assert.Equal(months, Day(start).WholeMonthsTo(Day(end)));
}
