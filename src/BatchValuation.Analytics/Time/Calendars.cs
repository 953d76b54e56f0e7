using static System.DayOfWeek;
using static BatchValuation.Analytics.Time.HolidayRules;

namespace BatchValuation.Analytics.Time;

/// <summary>The built-in calendars, one-off closures included.</summary>
public static class Calendars
{
    private static readonly Dictionary<string, BusinessCalendar> BuiltIn = new (
        string Name,
        Func<int, IEnumerable<DateOnly>> Rule
    )[]
    {
        ("TARGET", TargetHolidays),
        ("London", LondonHolidays),
        ("Stockholm", StockholmHolidays),
        ("US-SOFR", SofrHolidays),
        ("Zurich", EuropeanHolidays.Zurich),
        ("Frankfurt", EuropeanHolidays.Frankfurt),
        ("Oslo", EuropeanHolidays.Oslo),
        ("Copenhagen", EuropeanHolidays.Copenhagen),
        ("Warsaw", EuropeanHolidays.Warsaw),
        ("Prague", EuropeanHolidays.Prague),
        ("Budapest", EuropeanHolidays.Budapest),
        ("NewYork", AmericanHolidays.NewYork),
        ("Toronto", AmericanHolidays.Toronto),
        ("Mexico", AmericanHolidays.Mexico),
        ("Santiago", AmericanHolidays.Santiago),
        ("Bogota", AmericanHolidays.Bogota),
        ("Tokyo", EasternHolidays.Tokyo),
        ("Sydney", EasternHolidays.Sydney),
        ("Wellington", EasternHolidays.Wellington),
        ("Johannesburg", EasternHolidays.Johannesburg),
    }.ToDictionary(c => c.Name, c => Build(c.Name, c.Rule), StringComparer.OrdinalIgnoreCase);

    /// <summary>The euro payment system.</summary>
    public static BusinessCalendar Target => BuiltIn["TARGET"];

    /// <summary>Bank holidays in England.</summary>
    public static BusinessCalendar London => BuiltIn["London"];

    public static BusinessCalendar Stockholm => BuiltIn["Stockholm"];

    /// <summary>US government securities, with every Good Friday closed: the days on which SOFR fixes.</summary>
    public static BusinessCalendar UsSofr => BuiltIn["US-SOFR"];

    internal static IEnumerable<string> Names => BuiltIn.Keys;

    internal static BusinessCalendar? Find(string name) => BuiltIn.GetValueOrDefault(name);

    private static BusinessCalendar Build(string name, Func<int, IEnumerable<DateOnly>> rule) =>
        new(name, () =>
            Enumerable
                .Range(BusinessCalendar.FirstYear, BusinessCalendar.LastYear - BusinessCalendar.FirstYear + 1)
                .SelectMany(rule)
        );

    private static List<DateOnly> TargetHolidays(int year)
    {
        List<DateOnly> days = [new(year, 1, 1), new(year, 12, 25)];
        if (year >= 2000)
            days.AddRange(Easter(year).AddDays(-2), Easter(year).AddDays(1), new(year, 5, 1), new(year, 12, 26));
        if (year is 1998 or 1999 or 2001)
            days.Add(new(year, 12, 31));
        return days;
    }

    private static IEnumerable<DateOnly> LondonHolidays(int year)
    {
        var christmas = NextWeekday(new(year, 12, 25));
        DateOnly[] oneOff = year switch
        {
            1981 => [new(year, 7, 29)],
            1999 => [new(year, 12, 31)],
            2002 or 2022 => [new(year, 6, 3)],
            2011 => [new(year, 4, 29)],
            2012 => [new(year, 6, 5)],
            2023 => [new(year, 5, 8)],
            _ => [],
        };
        DateOnly[] funeral = year == 2022 ? [new(year, 9, 19)] : [];
        return
        [
            NextWeekday(new(year, 1, 1)),
            Easter(year).AddDays(-2),
            Easter(year).AddDays(1),
            year is 1995 or 2020 ? new(year, 5, 8) : OnOrAfter(Monday, year, 5, 1),
            year switch
            {
                2002 or 2012 => new(year, 6, 4),
                2022 => new(year, 6, 2),
                _ => OnOrAfter(Monday, year, 5, 25),
            },
            OnOrAfter(Monday, year, 8, 25),
            christmas,
            NextWeekday(christmas.AddDays(1)),
            .. oneOff,
            .. funeral,
        ];
    }

    private static IEnumerable<DateOnly> StockholmHolidays(int year) =>
        [
            new(year, 1, 1),
            new(year, 1, 6),
            Easter(year).AddDays(-2),
            Easter(year).AddDays(1),
            new(year, 5, 1),
            Easter(year).AddDays(39),
            year < 2005 ? Easter(year).AddDays(50) : new(year, 6, 6), // National Day replaced Whit Monday.
            OnOrAfter(Friday, year, 6, 19),
            new(year, 12, 24),
            new(year, 12, 25),
            new(year, 12, 26),
            new(year, 12, 31),
        ];

    private static IEnumerable<DateOnly> SofrHolidays(int year)
    {
        List<DateOnly> days =
        [
            SundayToMonday(new(year, 1, 1)),
            OnOrAfter(Monday, year, 2, 15),
            Easter(year).AddDays(-2),
            OnOrAfter(Monday, year, 5, 25),
            NearestWeekday(new(year, 7, 4)),
            OnOrAfter(Monday, year, 9, 1),
            OnOrAfter(Monday, year, 10, 8),
            SundayToMonday(new(year, 11, 11)),
            OnOrAfter(Thursday, year, 11, 22),
            NearestWeekday(new(year, 12, 25)),
        ];
        if (year >= 1983)
            days.Add(OnOrAfter(Monday, year, 1, 15));
        if (year >= 2022)
            days.Add(NearestWeekday(new(year, 6, 19)));

        // Two presidents' funerals and Hurricane Sandy.
        DateOnly[] oneOff = [new(2004, 6, 11), new(2012, 10, 30), new(2018, 12, 5)];
        return days.Concat(oneOff.Where(day => day.Year == year));
    }
}
