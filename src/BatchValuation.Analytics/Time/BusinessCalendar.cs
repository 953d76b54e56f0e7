using System.Runtime.CompilerServices;

namespace BatchValuation.Analytics.Time;

/// <summary>
/// Business days from 1980 to 2199: weekdays that are not holidays. Every operation is a table look-up.
/// </summary>
public sealed class BusinessCalendar
{
    internal const int FirstYear = 1980;
    internal const int LastYear = 2199;
    private static readonly int FirstDay = new DateOnly(FirstYear, 1, 1).DayNumber;
    private static readonly int Length = new DateOnly(LastYear, 12, 31).DayNumber - FirstDay + 1;

    private readonly DateOnly[] _holidays;
    private readonly int[] _businessDays;

    // How many business days lie before each day; one entry longer than the range.
    private readonly int[] _before;

    public BusinessCalendar(string name, IEnumerable<DateOnly> holidays)
    {
        Name = name;
        _holidays = [.. holidays];
        var closed = new bool[Length];
        foreach (var holiday in _holidays)
            closed[Offset(holiday)] = true;

        var open = new int[Length];
        var count = 0;
        _before = new int[Length + 1];
        for (var i = 0; i < Length; i++)
        {
            // Day number 0 is a Monday.
            if (!closed[i] && (FirstDay + i) % 7 < 5)
                open[count++] = FirstDay + i;
            _before[i + 1] = count;
        }

        _businessDays = open[..count];
    }

    public string Name { get; }

    public BusinessCalendar WithHolidays(IEnumerable<DateOnly> holidays) => new(Name, _holidays.Concat(holidays));

    public bool IsBusinessDay(DateOnly date)
    {
        var i = Offset(date);
        return _before[i + 1] > _before[i];
    }

    /// <summary>The first business day on or after the date.</summary>
    public DateOnly Following(DateOnly date) => BusinessDay(_before[Offset(date)]);

    /// <summary>The last business day on or before the date.</summary>
    public DateOnly Preceding(DateOnly date) => BusinessDay(_before[Offset(date) + 1] - 1);

    /// <summary>Following, unless that leaves the month; then preceding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DateOnly ModifiedFollowing(DateOnly date)
    {
        var following = Following(date);
        return following == date || Months.Split(following).Day > following.DayNumber - date.DayNumber
            ? following
            : Preceding(date);
    }

    /// <summary>
    /// Moves by business days, either way. Zero days leaves a business day alone and rolls a holiday forward.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DateOnly Advance(DateOnly date, int businessDays)
    {
        var i = Offset(date);
        return BusinessDay(businessDays > 0 ? _before[i + 1] + businessDays - 1 : _before[i] + businessDays);
    }

    /// <summary>After one date, up to and including another.</summary>
    internal int BusinessDaysBetween(DateOnly after, DateOnly until) =>
        _before[Offset(until) + 1] - _before[Offset(after) + 1];

    public override string ToString() => Name;

    internal static bool Covers(DateOnly date) => (uint)(date.DayNumber - FirstDay) < (uint)Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(DateOnly date) => Covers(date) ? date.DayNumber - FirstDay : throw OutOfRange(date);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateOnly BusinessDay(int rank) =>
        (uint)rank < (uint)_businessDays.Length ? DateOnly.FromDayNumber(_businessDays[rank]) : throw OutOfRange(null);

    private ValuationException OutOfRange(DateOnly? date) =>
        new(
            $"{date?.ToString("O") ?? "a date"} lies outside the {Name} calendar, which covers {FirstYear} to "
                + $"{LastYear}"
        );
}
