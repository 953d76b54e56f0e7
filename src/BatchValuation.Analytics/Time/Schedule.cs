namespace BatchValuation.Analytics.Time;

internal static class Schedule
{
    /// <summary>
    /// Period boundaries, rolled back from the unadjusted end with a short first period and no end-of-month rule,
    /// then adjusted modified following. A period that becomes empty is dropped.
    /// </summary>
    public static DateOnly[] Backward(DateOnly start, DateOnly end, int months, BusinessCalendar calendar)
    {
        var (lastMonth, day) = Months.Split(end);
        var rolls = Math.Max(start.WholeMonthsTo(end), 0) / months;
        while (rolls > 0 && Months.Date(lastMonth - (rolls * months), day) <= start)
            rolls--;

        var dates = new DateOnly[rolls + 2];
        dates[0] = calendar.ModifiedFollowing(start);
        var count = 1;
        for (var k = rolls; k >= 0; k--)
        {
            var date = calendar.ModifiedFollowing(Months.Date(lastMonth - (k * months), day));
            if (date > dates[count - 1])
                dates[count++] = date;
        }

        if (count < 2)
            throw new ValuationException($"no business day lies between start {start:O} and end {end:O}");
        return count == dates.Length ? dates : dates[..count];
    }
}
