using BatchValuation.Analytics.Time;

namespace BatchValuation.Files.Formats;

internal enum Stub
{
    None,
    Short,
    Long,

    /// <summary>Short, unless that leaves under a week.</summary>
    Smart,
}

/// <summary>A business day convention on a calendar. Without a calendar every day is a business day.</summary>
internal readonly record struct Roll(Adjustment Convention, BusinessCalendar? Calendar)
{
    public DateOnly Adjust(DateOnly date) => Calendar?.Adjust(date, Convention) ?? date;

    /// <summary>Moves by a number of business days. With zero days, it only adjusts the date.</summary>
    public DateOnly Advance(DateOnly date, int days) =>
        days == 0 ? Adjust(date) : Calendar?.Advance(date, days) ?? date.AddDays(days);
}

/// <summary>A schedule as another system states it.</summary>
/// <param name="Length">Zero for a single period.</param>
/// <param name="Forward">Dates are generated forward from the start, so any stub comes last.</param>
internal sealed record ImportedSchedule(DateOnly Start, DateOnly End, Tenor Length, bool Forward, Roll Roll)
{
    public Stub Stub { get; init; } = Stub.Short;

    public DateOnly? FirstRegular { get; init; }

    public DateOnly? LastRegular { get; init; }

    /// <summary>The end-of-month rule: if the anchor is a month end, so is every date.</summary>
    public bool EndOfMonth { get; init; }

    public Roll? EndRoll { get; init; }

    public Roll? StartRoll { get; init; }

    /// <summary>The roll day of the month, capped at each month's last day.</summary>
    public int? Day { get; init; }

    public bool IsImm { get; init; }

    public static bool EndsMonth(DateOnly date) => date.AddDays(1).Day == 1;

    /// <summary>The date from which regular periods are counted.</summary>
    public DateOnly Anchor => Forward ? FirstRegular ?? Start : LastRegular ?? End;

    /// <summary>The adjusted period boundaries.</summary>
    public DateOnly[] Dates()
    {
        var (first, last) = (FirstRegular ?? Start, LastRegular ?? End);
        if (End <= Start || first < Start || last > End || last < first)
            throw new UnsupportedException($"its schedule's dates, from {Start:O} to {End:O}, are out of order");
        List<DateOnly> rolls = [];
        var (next, far) = (Rolled(1), Forward ? last : first);
        for (var k = 2; Length != default && next > first && next < last; next = Rolled(k++))
            rolls.Add(next);
        var hasStub = Length != default && next != far;
        if (hasStub && Stub == Stub.None)
            throw new UnsupportedException($"{Start:O} to {End:O} is not whole periods, and no stub is allowed");
        var isUnderAWeek = rolls.Count > 0 && Math.Abs(rolls[^1].DayNumber - far.DayNumber) < 7;
        var joinsNeighbour = Stub == Stub.Long || (Stub == Stub.Smart && isUnderAWeek);
        if (hasStub && joinsNeighbour && rolls.Count > 0)
            rolls.RemoveAt(rolls.Count - 1);

        var end = (EndRoll ?? Roll).Adjust(End);
        DateOnly[] dates =
        [
            .. rolls
                .Concat([Start, first, last])
                .Where(date => date < End)
                .Select(date => (date == Start ? StartRoll ?? Roll : Roll).Adjust(date))
                .Where(date => date < end)
                .Distinct()
                .Order(),
            end,
        ];
        return dates.Length > 1 ? dates : throw new UnsupportedException("its schedule has no period");
    }

    private DateOnly Rolled(int periods)
    {
        periods *= Forward ? 1 : -1;
        var date = Anchor.AddMonths(periods * Length.Months).AddDays(periods * Length.Days);
        var (last, day) = (ScheduleRule.MonthEnd(date), EndOfMonth && EndsMonth(Anchor) ? 31 : Day ?? date.Day);
        return IsImm ? ScheduleRule.ThirdWednesday(date) : new DateOnly(date.Year, date.Month, Math.Min(day, last.Day));
    }
}
