using static System.DayOfWeek;
using static BatchValuation.Analytics.Time.HolidayRules;

namespace BatchValuation.Analytics.Time;

/// <summary>Bank holidays of the Americas.</summary>
internal static class AmericanHolidays
{
    // The Federal Reserve does not observe a Saturday's holiday.
    public static IEnumerable<DateOnly> NewYork(int year) =>
        [
            .. On(year, 0101, 0704, 1111, 1225).Concat(On(year, 0619).During(2022)).Select(SundayToMonday),
            .. Mondays(year, 0215, 0525, 0901, 1008),
            .. Mondays(year, 0115).During(1986),
            OnOrAfter(Thursday, year, 11, 22),
        ];

    public static IEnumerable<DateOnly> Toronto(int year) =>
        [
            .. On(year, 0101, 0701, 1111).Concat(On(year, 0930).During(2021)).Select(NextWeekday),
            .. TwoWeekdays(new(year, 12, 25)),
            .. Mondays(year, 0518, 0801, 0901, 1008),
            .. Mondays(year, 0215).During(2008),
            .. FromEaster(year, -2),
        ];

    public static IEnumerable<DateOnly> Mexico(int year) =>
        [
            .. On(year, 0101, 0501, 0916, 1102, 1212, 1225),
            .. year >= 2006 ? Mondays(year, 0201, 0315, 1115) : On(year, 0205, 0321, 1120),
            .. FromEaster(year, -3, -2),
            // A president takes office.
            .. year % 6 == 2 ? On(year, 1001).During(2024) : [],
        ];

    public static IEnumerable<DateOnly> Santiago(int year) =>
        [
            .. On(year, 0101, 0501, 0521, 0716, 0815, 0918, 0919, 1101, 1208, 1225, 1231),
            .. FromEaster(year, -2),
            .. On(year, 0629, 1012).Select(ToNearMonday),
            .. On(year, 0102).During(2017).Where(day => day.DayOfWeek == Monday),
            .. On(year, 0917, 0920).During(2007).Where(day => day.DayOfWeek == (day.Day == 17 ? Monday : Friday)),
            .. On(year, 0917).During(2017).Where(day => day.DayOfWeek == Friday),
            .. On(year, 1031)
                .During(2008)
                .Select(day =>
                    day.AddDays(
                        day.DayOfWeek switch
                        {
                            Tuesday => -4,
                            Wednesday => 2,
                            _ => 0,
                        }
                    )
                ),
            .. year >= 2022 ? [JuneSolstice(year)] : Once(year, 20100917, 20100920, 20170419, 20180116, 20210621),
            .. Once(year, 20220916),
        ];

    // Under the Emiliani law most feasts move to a Monday.
    public static IEnumerable<DateOnly> Bogota(int year) =>
        [
            .. On(year, 0101, 0501, 0720, 0807, 1208, 1225),
            .. Mondays(year, 0106, 0319, 0629, 0815, 1012, 1101, 1111),
            .. FromEaster(year, -3, -2, 43, 64, 71),
        ];

    private static DateOnly ToNearMonday(DateOnly date) =>
        date.DayOfWeek switch
        {
            Tuesday or Wednesday or Thursday => date.AddDays(Monday - date.DayOfWeek),
            Friday => date.AddDays(3),
            _ => date,
        };

    // Meeus's mean solstice, in Chile's winter time.
    private static DateOnly JuneSolstice(int year) =>
        new DateOnly(2000, 6, 20).AddDays((int)(((21 + (38 / 60.0)) / 24) + (365.241626 * (year - 2000))));
}
