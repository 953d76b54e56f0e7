using static System.DayOfWeek;
using static BatchValuation.Analytics.Time.HolidayRules;

namespace BatchValuation.Analytics.Time;

/// <summary>Bank holidays of Asia, the Pacific and Africa.</summary>
internal static class EasternHolidays
{
    // As the Act of 2022 lists them, from that year on.
    private static readonly int[] Matariki =
    [
        0624,
        0714,
        0628,
        0620,
        0710,
        0625,
        0714,
        0706,
        0621,
        0711,
        0702,
        0624,
        0707,
        0629,
        0718,
        0710,
        0625,
        0715,
        0706,
        0719,
        0711,
        0703,
        0624,
        0707,
        0629,
        0719,
        0703,
        0625,
        0715,
        0630,
        0621,
    ];

    public static IEnumerable<DateOnly> Tokyo(int year)
    {
        var days = JapaneseHolidays(year).ToHashSet();

        // A Sunday's holiday moves to the next free day, and a day between two holidays is one too.
        var moved = days.Where(day => day.DayOfWeek == Sunday)
            .Select(day => Enumerable.Range(1, 7).Select(day.AddDays).First(next => !days.Contains(next)));
        var between = days.Where(day => days.Contains(day.AddDays(2))).Select(day => day.AddDays(1));
        return [.. days, .. moved, .. between, .. On(year, 0102, 0103, 1231)];
    }

    public static IEnumerable<DateOnly> Sydney(int year) =>
        [
            .. On(year, 0101, 0126).Select(NextWeekday),
            new(year, 4, 25),
            .. TwoWeekdays(new(year, 12, 25)),
            .. Mondays(year, 0608, 0801, 1001),
            .. FromEaster(year, -2, 1),
            .. Once(year, 20100426, 20110426, 20220922, 20260427, 20270426),
        ];

    // With the anniversaries of both Wellington and Auckland, as the swap market keeps them.
    public static IEnumerable<DateOnly> Wellington(int year) =>
        [
            .. TwoWeekdays(new(year, 1, 1)),
            .. TwoWeekdays(new(year, 12, 25)),
            .. On(year, 0206, 0425).Select(day => year >= 2014 ? NextWeekday(day) : day),
            .. Mondays(year, 0119, 0126, 0601, 1022),
            .. FromEaster(year, -2, 1),
            .. On(year, [.. Matariki.Where((_, i) => 2022 + i == year)]),
            .. Once(year, 20220926),
        ];

    public static IEnumerable<DateOnly> Johannesburg(int year) =>
        [
            .. On(year, 0101, 0321, 0427, 0501, 0616, 0809, 0924, 1216, 1225, 1226)
                .SelectMany(day => new[] { day, SundayToMonday(day) }),
            .. FromEaster(year, -2, 1),
            .. Once(
                year,
                20040414,
                20060301,
                20080502,
                20090422,
                20110518,
                20111227,
                20140507,
                20160803,
                20161227,
                20190508,
                20211101,
                20221227,
                20231215,
                20240529
            ),
        ];

    private static IEnumerable<DateOnly> JapaneseHolidays(int year) =>
        [
            .. On(year, 0101, 0211, 0429, 0503, 0504, 0505, 1103, 1123),
            .. On(year, 0223).During(2020),
            .. On(year, 1223).During(1989, 2018),
            new(year, 3, Equinox(year, 20.8431)),
            new(year, 9, Equinox(year, 23.2488)),
            .. year >= 2000 ? Mondays(year, 0108) : On(year, 0115),
            .. year >= 2003 ? Mondays(year, 0915) : On(year, 0915),
            .. SummerAndSports(year),
            .. Once(year, 19890224, 19901112, 19930609, 20190501, 20191022),
        ];

    // They were moved for the Olympic games.
    private static IEnumerable<DateOnly> SummerAndSports(int year) =>
        year switch
        {
            2020 => On(year, 0723, 0724, 0810),
            2021 => On(year, 0722, 0723, 0808),
            _ =>
            [
                .. On(year, 0720).During(1996, 2002),
                .. Mondays(year, 0715).During(2003),
                .. On(year, 0811).During(2016),
                .. year >= 2000 ? Mondays(year, 1008) : On(year, 1010),
            ],
        };

    private static int Equinox(int year, double dayIn1980) =>
        (int)(dayIn1980 + (0.242194 * (year - 1980))) - ((year - 1980) / 4) + (year >= 2100 ? 1 : 0);
}
