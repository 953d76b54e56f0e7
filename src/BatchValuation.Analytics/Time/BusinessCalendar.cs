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

    private readonly Lazy<DateOnly[]> _holidays;

    // Both are filled on first use, since most calendars of the settings are never asked.
    private int[] _businessDays = [];

    // How many business days lie before each day; one entry longer than the range.
    private volatile int[] _before = [];

    public BusinessCalendar(string name, IEnumerable<DateOnly> holidays)
    {
        (Name, _holidays) = (name, new(holidays.ToArray()));
        Fill();
    }

    internal BusinessCalendar(string name, Func<IEnumerable<DateOnly>> holidays) =>
        (Name, _holidays) = (name, new(() => [.. holidays()]));

    public string Name { get; }

    public BusinessCalendar WithHolidays(IEnumerable<DateOnly> holidays) => new(Name, _holidays.Value.Concat(holidays));

    public bool IsBusinessDay(DateOnly date)
    {
        var i = Offset(date);
        return Before(i + 1) > Before(i);
    }

    /// <summary>The first business day on or after the date.</summary>
    public DateOnly Following(DateOnly date) => BusinessDay(Before(Offset(date)));

    /// <summary>The last business day on or before the date.</summary>
    public DateOnly Preceding(DateOnly date) => BusinessDay(Before(Offset(date) + 1) - 1);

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
        return BusinessDay(businessDays > 0 ? Before(i + 1) + businessDays - 1 : Before(i) + businessDays);
    }

    /// <summary>After one date, up to and including another.</summary>
    internal int BusinessDaysBetween(DateOnly after, DateOnly until) =>
        Before(Offset(until) + 1) - Before(Offset(after) + 1);

    /// <summary>The holidays that are no weekend, by date.</summary>
    internal DateOnly[] ClosedWeekdays() =>
        [
            .. _holidays
                .Value.Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                .Distinct()
                .Order(),
        ];

    public override string ToString() => Name;

    /// <summary>Open when all of them are.</summary>
    internal static BusinessCalendar Join(params BusinessCalendar[] parts) =>
        parts is [var only]
            ? only
            : new(string.Join('+', parts.Select(part => part.Name)), () =>
                parts.SelectMany(part => part._holidays.Value)
            );

    internal static bool Covers(DateOnly date) => (uint)(date.DayNumber - FirstDay) < (uint)Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(DateOnly date) => Covers(date) ? date.DayNumber - FirstDay : throw OutOfRange(date);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateOnly BusinessDay(int rank) =>
        (uint)rank < (uint)_businessDays.Length ? DateOnly.FromDayNumber(_businessDays[rank]) : throw OutOfRange(null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Before(int offset)
    {
        var before = _before;
        return (uint)offset < (uint)before.Length ? before[offset] : Fill()[offset];
    }

    // Threads may race to do this, but with equal tables.
    private int[] Fill()
    {
        var closed = new bool[Length];
        foreach (var holiday in _holidays.Value)
            closed[Offset(holiday)] = true;

        var (open, before, count) = (new int[Length], new int[Length + 1], 0);
        for (var i = 0; i < Length; i++)
        {
            // Day number 0 is a Monday.
            if (!closed[i] && (FirstDay + i) % 7 < 5)
                open[count++] = FirstDay + i;
            before[i + 1] = count;
        }

        _businessDays = open[..count];
        return _before = before;
    }

    private ValuationException OutOfRange(DateOnly? date) =>
        new(
            $"{date?.ToString("O") ?? "a date"} lies outside the {Name} calendar, which covers {FirstYear} to "
                + $"{LastYear}"
        );
}
