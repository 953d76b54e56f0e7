using static BatchValuation.Analytics.Time.HolidayRules;

namespace BatchValuation.Analytics.Time;

/// <summary>Bank holidays of continental Europe.</summary>
internal static class EuropeanHolidays
{
    public static IEnumerable<DateOnly> Zurich(int year) =>
        [.. On(year, 0101, 0102, 0501, 0801, 1225, 1226), .. FromEaster(year, -2, 1, 39, 50)];

    public static IEnumerable<DateOnly> Frankfurt(int year) =>
        [
            .. On(year, 0101, 0501, 1224, 1225, 1226),
            .. On(year, 1003).During(1990),
            .. FromEaster(year, -2, 1, 39, 50, 60),
            .. Once(year, 20171031),
        ];

    public static IEnumerable<DateOnly> Oslo(int year) =>
        [
            .. On(year, 0101, 0501, 0517, 1225, 1226),
            .. On(year, 1224).During(2002),
            .. FromEaster(year, -3, -2, 1, 39, 50),
        ];

    // Great Prayer Day was abolished, and the banks have closed after Ascension since 2009.
    public static IEnumerable<DateOnly> Copenhagen(int year) =>
        [
            .. On(year, 0101, 0605, 1224, 1225, 1226, 1231),
            .. FromEaster(year, -3, -2, 1, 39, 50),
            .. FromEaster(year, 26).During(0, 2023),
            .. FromEaster(year, 40).During(2009),
        ];

    public static IEnumerable<DateOnly> Warsaw(int year) =>
        [
            .. On(year, 0101, 0501, 0503, 0815, 1101, 1111, 1225, 1226),
            .. On(year, 0106).During(2011),
            .. On(year, 1224).During(2025),
            .. FromEaster(year, 1, 60),
            .. Once(year, 20181112),
        ];

    public static IEnumerable<DateOnly> Prague(int year) =>
        [
            .. On(year, 0101, 0501, 0508, 0705, 0706, 0928, 1028, 1117, 1224, 1225, 1226),
            .. FromEaster(year, 1),
            .. FromEaster(year, -2).During(2016),
        ];

    // The bridge days are decreed year by year, and are left to the settings.
    public static IEnumerable<DateOnly> Budapest(int year) =>
        [
            .. On(year, 0101, 0315, 0501, 0820, 1023, 1101, 1225, 1226),
            .. FromEaster(year, 1, 50),
            .. FromEaster(year, -2).During(2017),
        ];
}
