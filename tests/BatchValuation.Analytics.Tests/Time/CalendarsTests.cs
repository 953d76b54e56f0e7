namespace BatchValuation.Analytics.Tests.Time;

public class CalendarsTests
{
    [Theory]
    [InlineData("TARGET")]
    [InlineData("London")]
    [InlineData("Stockholm")]
    public void Find_HoldsExactlyTheReferenceHolidays(string name)
    {
        var expected = Csv.Read(Repository.Data("holidays.csv"))
            .Where(row => row["calendar"] == name)
            .Select(row => row.Date("date"));
        Assert.Equal(expected, Holidays(Calendars.Find(name)!, 2002, 2040));
    }

    [Fact]
    public void Find_DiffersFromQuantLibOnlyOnTheExplainedDays()
    {
        var explained = Csv.Read(Repository.Data("holiday-differences.csv"))
            .ToLookup(row => row["calendar"], row => row.Date("date"));
        var calendars = Csv.Read(Repository.Data("holidays.csv"))
            .Where(row => row.Date("date").Year >= 2010)
            .ToLookup(row => row["calendar"], row => row.Date("date"));

        Assert.Equal(18, calendars.Count);
        Assert.All(calendars, quantLib =>
        {
            var differences = Holidays(Calendars.Find(quantLib.Key)!, 2010, 2040).ToHashSet();
            differences.SymmetricExceptWith(quantLib);
            Assert.Equal(explained[quantLib.Key], differences.Order());
        });
    }

    // QuantLib has no Colombia. These are the weekday holidays of 2024 under Law 51 of 1983.
    [Fact]
    public void Bogota_MovesItsFeastsToMondays() =>
        Assert.Equal(
            "01-01 01-08 03-25 03-28 03-29 05-01 05-13 06-03 06-10 07-01 08-07 08-19 10-14 11-04 11-11 12-25"
                .Split(' ')
                .Select(day => Day($"2024-{day}")),
            Holidays(Calendars.Find("Bogota")!, 2024, 2024)
        );

    // Since SOFR began in April 2018, these are the weekdays for which the New York Fed published no rate.
    [Theory]
    [InlineData(2018, "01-01 01-15 02-19 03-30 05-28 07-04 09-03 10-08 11-12 11-22 12-05 12-25")]
    [InlineData(2021, "01-01 01-18 02-15 04-02 05-31 07-05 09-06 10-11 11-11 11-25 12-24")]
    [InlineData(2023, "01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 10-09 11-23 12-25")]
    public void UsSofr_ClosesOnEveryGoodFridayAndOneOff(int year, string days) =>
        Assert.Equal(days.Split(' ').Select(day => Day($"{year}-{day}")), Holidays(Calendars.UsSofr, year, year));

    private static IEnumerable<DateOnly> Holidays(BusinessCalendar calendar, int first, int last)
    {
        for (var day = new DateOnly(first, 1, 1); day.Year <= last; day = day.AddDays(1))
        {
            if (day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !calendar.IsBusinessDay(day))
                yield return day;
        }
    }
}
