namespace BatchValuation.Analytics.Time;

/// <summary>Calendar months by number, from a table: building a schedule is mostly month arithmetic.</summary>
internal static class Months
{
    // A year more on each side of the calendars, so that it is the calendar which names a date just beyond it.
    private const int FirstYear = BusinessCalendar.FirstYear - 1;
    private const int Count = 12 * (BusinessCalendar.LastYear + 2 - FirstYear);

    private static readonly int[] Starts = [.. Enumerable.Range(0, Count + 1).Select(month => new DateOnly(FirstYear, 1, 1).AddMonths(month).DayNumber)];

    /// <summary>The date's month number and its day.</summary>
    public static (int Month, int Day) Split(DateOnly date)
    {
        var (year, month, day) = date;
        return ((12 * (year - FirstYear)) + month - 1, day);
    }

    /// <summary>That day of the month, or its last if it is shorter.</summary>
    public static DateOnly Date(int month, int day) => (uint)month < Count
        ? DateOnly.FromDayNumber(Math.Min(Starts[month] + day, Starts[month + 1]) - 1)
        : new DateOnly(FirstYear, 1, day).AddMonths(month);
}
