namespace BatchValuation.Analytics.Time;

/// <summary>A business day convention.</summary>
internal enum Adjustment
{
    None,
    Following,
    ModifiedFollowing,
    Preceding,
    ModifiedPreceding,
}

internal enum RollDay
{
    /// <summary>A month's last day.</summary>
    Eom,

    /// <summary>Its third Wednesday.</summary>
    Imm,
}

internal enum StubKind
{
    ShortFirst,
    LongFirst,
    ShortLast,
    LongLast,
}

/// <summary>How periods are laid between two dates.</summary>
/// <param name="Roll">Null keeps the day of the date from which it rolls.</param>
internal readonly record struct ScheduleRule(RollDay? Roll, StubKind Stub, Adjustment Adjustment)
{
    public static ScheduleRule Usual => new(null, StubKind.ShortFirst, Adjustment.ModifiedFollowing);

    /// <summary>The adjusted boundaries. A period that becomes empty is dropped.</summary>
    public DateOnly[] Dates(DateOnly start, DateOnly end, Tenor length, BusinessCalendar calendar)
    {
        if (this == Usual && length.Months > 0)
            return Schedule.Backward(start, end, length.Months, calendar);
        if (Roll is not null && length.Months == 0)
            throw new ValuationException($"periods of {length} cannot roll on a day of the month");

        var isForward = Stub is StubKind.ShortLast or StubKind.LongLast;
        var (anchor, far, step) = isForward ? (start, end, 1) : (end, start, -1);
        List<DateOnly> rolls = [];
        var next = Rolled(anchor, length, step);
        for (; next > start && next < end; next = Rolled(anchor, length, step * (rolls.Count + 1)))
            rolls.Add(next);

        var adjustment = Adjustment;
        var hasStub = calendar.Adjust(next, adjustment) != calendar.Adjust(far, adjustment);
        if (hasStub && rolls.Count > 0 && Stub is StubKind.LongFirst or StubKind.LongLast)
            rolls.RemoveAt(rolls.Count - 1);

        DateOnly[] dates =
        [
            .. rolls.Append(start).Append(end).Select(date => calendar.Adjust(date, adjustment)).Distinct().Order(),
        ];
        return dates.Length > 1
            ? dates
            : throw new ValuationException($"no business day lies between start {start:O} and end {end:O}");
    }

    public static DateOnly ThirdWednesday(DateOnly inMonth) =>
        HolidayRules.OnOrAfter(DayOfWeek.Wednesday, inMonth.Year, inMonth.Month, 15);

    public static DateOnly MonthEnd(DateOnly inMonth) =>
        new DateOnly(inMonth.Year, inMonth.Month, 1).AddMonths(1).AddDays(-1);

    private DateOnly Rolled(DateOnly anchor, Tenor length, int periods)
    {
        var date = anchor.AddMonths(periods * length.Months).AddDays(periods * length.Days);
        return Roll switch
        {
            RollDay.Eom => MonthEnd(date),
            RollDay.Imm => ThirdWednesday(date),
            _ => date,
        };
    }
}

internal static class Adjustments
{
    public static DateOnly Adjust(this BusinessCalendar calendar, DateOnly date, Adjustment convention) =>
        convention switch
        {
            Adjustment.Following => calendar.Following(date),
            Adjustment.ModifiedFollowing => calendar.ModifiedFollowing(date),
            Adjustment.Preceding => calendar.Preceding(date),
            Adjustment.ModifiedPreceding => calendar.Preceding(date) is var before && before.Month == date.Month
                ? before
                : calendar.Following(date),
            _ => date,
        };
}
