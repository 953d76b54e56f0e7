using static System.DayOfWeek;

namespace BatchValuation.Analytics.Time;

/// <summary>What the calendars' rules are made of.</summary>
internal static class HolidayRules
{
    // The Gregorian computus, in Meeus's form.
    public static DateOnly Easter(int year)
    {
        var (golden, century, rest) = (year % 19, year / 100, year % 100);
        var moon = ((19 * golden) + century - (century / 4) - ((century - ((century + 8) / 25) + 1) / 3) + 15) % 30;
        var toSunday = (32 + (2 * (century % 4)) + (2 * (rest / 4)) - moon - (rest % 4)) % 7;
        return new DateOnly(year, 3, 22).AddDays(
            moon + toSunday - (7 * ((golden + (11 * moon) + (22 * toSunday)) / 451))
        );
    }

    public static DateOnly OnOrAfter(DayOfWeek weekday, int year, int month, int day)
    {
        var date = new DateOnly(year, month, day);
        return date.AddDays((weekday - date.DayOfWeek + 7) % 7);
    }

    public static DateOnly SundayToMonday(DateOnly date) => date.DayOfWeek == Sunday ? date.AddDays(1) : date;

    public static DateOnly NextWeekday(DateOnly date) =>
        date.DayOfWeek == Saturday ? date.AddDays(2) : SundayToMonday(date);

    public static DateOnly NearestWeekday(DateOnly date) =>
        date.DayOfWeek == Saturday ? date.AddDays(-1) : SundayToMonday(date);

    /// <summary>A year's dates, written as month and day: 1225.</summary>
    public static IEnumerable<DateOnly> On(int year, params int[] monthDays) =>
        monthDays.Select(day => new DateOnly(year, day / 100, day % 100));

    public static IEnumerable<DateOnly> FromEaster(int year, params int[] days) => days.Select(Easter(year).AddDays);

    /// <summary>One-off closures, written as 20220922.</summary>
    public static IEnumerable<DateOnly> Once(int year, params int[] dates) =>
        On(year, [.. dates.Where(date => date / 10_000 == year).Select(date => date % 10_000)]);

    /// <summary>Those of the dates that apply from one year to another.</summary>
    public static IEnumerable<DateOnly> During(this IEnumerable<DateOnly> dates, int first, int last = int.MaxValue) =>
        dates.Where(date => date.Year >= first && date.Year <= last);

    public static IEnumerable<DateOnly> Mondays(int year, params int[] onOrAfter) =>
        onOrAfter.Select(day => OnOrAfter(Monday, year, day / 100, day % 100));

    /// <summary>A holiday and the day after it, each moved to the next weekday that is free.</summary>
    public static DateOnly[] TwoWeekdays(DateOnly first) =>
        [NextWeekday(first), NextWeekday(NextWeekday(first).AddDays(1))];
}
