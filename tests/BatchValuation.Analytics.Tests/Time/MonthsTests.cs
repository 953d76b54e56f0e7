namespace BatchValuation.Analytics.Tests.Time;

public sealed class MonthsTests
{
    [Fact]
    public void SplitAndDate_EveryDayOfTheTableAndBeyond_AgreeWithAddMonths()
    {
        for (var date = new DateOnly(1970, 1, 1); date.Year < 2210; date = date.AddDays(1))
        {
            var (month, day) = Months.Split(date);

            Assert.Equal(date.Day, day);
            foreach (var months in (int[])[-25, -6, 0, 1, 13])
                Assert.Equal(date.AddMonths(months), Months.Date(month + months, day));
        }
    }
}
