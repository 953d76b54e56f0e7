using System.Runtime.CompilerServices;

namespace BatchValuation.Analytics.Time;

/// <summary>Calendar months by number, from a table: building a schedule is mostly month arithmetic.</summary>
internal static class Months
{
    // A year more on each side of the calendars, so that it is the calendar which names a date just beyond it.
    private const int FirstYear = BusinessCalendar.FirstYear - 1;
    private const int Count = 12 * (BusinessCalendar.LastYear + 2 - FirstYear);

    private static readonly int[] Starts =
    [
        .. Enumerable.Range(0, Count + 1).Select(month => new DateOnly(FirstYear, 1, 1).AddMonths(month).DayNumber),
    ];

    /// <summary>The date's month number and its day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Month, int Day) Split(DateOnly date)
    {
        // By the mean length of a month, less a margin: the month itself or the one before.
        var month = (int)((uint)(date.DayNumber - Starts[0] - 5) * 4800L / 146_097);
        if ((uint)month >= Count - 1)
            return SplitBeyondTable(date);
        month += date.DayNumber >= Starts[month + 1] ? 1 : 0;
        return (month, date.DayNumber - Starts[month] + 1);
    }

    /// <summary>That day of the month, or its last if it is shorter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DateOnly Date(int month, int day) =>
        (uint)month < Count
            ? DateOnly.FromDayNumber(Math.Min(Starts[month] + day, Starts[month + 1]) - 1)
            : new DateOnly(FirstYear, 1, day).AddMonths(month);

    private static (int Month, int Day) SplitBeyondTable(DateOnly date) =>
        ((12 * (date.Year - FirstYear)) + date.Month - 1, date.Day);
}
