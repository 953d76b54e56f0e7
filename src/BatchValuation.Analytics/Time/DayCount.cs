using System.Runtime.CompilerServices;

namespace BatchValuation.Analytics.Time;

internal enum DayCount
{
    Act360,
    Act365F,

    /// <summary>30/360 bond basis (ISDA 2006, 4.16 f).</summary>
    Thirty360,

    /// <summary>Eurobond basis (ISDA 2006, 4.16 g).</summary>
    ThirtyE360,

    /// <summary>The bond basis, but February's last day counts as its 30th.</summary>
    ThirtyU360,

    /// <summary>ISDA 2006, 4.16 b.</summary>
    ActActIsda,
}

internal static class DayCounts
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double YearFraction(this DayCount dayCount, DateOnly start, DateOnly end) =>
        dayCount switch
        {
            DayCount.Act360 => (end.DayNumber - start.DayNumber) / 360.0,
            DayCount.Act365F => start.YearsTo(end),
            DayCount.Thirty360 or DayCount.ThirtyE360 or DayCount.ThirtyU360 => ThirtyDays(start, end, dayCount)
                / 360.0,
            DayCount.ActActIsda => ActualYears(start, end),
            _ => throw new ArgumentOutOfRangeException(nameof(dayCount)),
        };

    /// <summary>Model time: Act/365F.</summary>
    public static double YearsTo(this DateOnly start, DateOnly end) => (end.DayNumber - start.DayNumber) / 365.0;

    /// <summary>The most months that can be added to the start without passing the end.</summary>
    public static int WholeMonthsTo(this DateOnly start, DateOnly end)
    {
        var ((first, day), (last, _)) = (Months.Split(start), Months.Split(end));
        return Months.Date(last, day) > end ? last - first - 1 : last - first;
    }

    private static double ActualYears(DateOnly start, DateOnly end) =>
        end.Year - start.Year + PartOfYear(end) - PartOfYear(start);

    private static double PartOfYear(DateOnly date) =>
        (date.DayOfYear - 1) / (double)new DateOnly(date.Year, 12, 31).DayOfYear;

    private static bool EndsFebruary(DateOnly date) => date.Month == 2 && date.AddDays(1).Month == 3;

    private static int ThirtyDays(DateOnly start, DateOnly end, DayCount kind)
    {
        var ((m1, d1), (m2, d2)) = (Months.Split(start), Months.Split(end));
        if (kind == DayCount.ThirtyU360 && EndsFebruary(start))
            (d1, d2) = (30, EndsFebruary(end) ? 30 : d2);
        d1 = Math.Min(d1, 30);
        if (d2 == 31 && (d1 == 30 || kind == DayCount.ThirtyE360))
            d2 = 30;
        return (30 * (m2 - m1)) + d2 - d1;
    }
}
