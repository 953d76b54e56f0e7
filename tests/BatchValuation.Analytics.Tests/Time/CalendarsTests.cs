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
