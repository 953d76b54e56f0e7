using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A forward rate agreement. It settles at the start of its period, discounted at the fixing (ISDA 2006, 8.4 b).</summary>
internal sealed record Fra(Direction Direction, double FixedRate, Period Period) : Product
{
    public override string Description => "an FRA";

    public static Fra On(LegTerms terms, Direction direction, double fixedRate)
    {
        var index = terms.Index;
        if (index.IsOvernight)
            throw new ValuationException($"an FRA needs a term rate, and {index.Name} is an overnight index; book it as a swap");
        var (start, end) = (index.Calendar.ModifiedFollowing(terms.Start), index.Calendar.ModifiedFollowing(terms.End));
        if (end <= start)
            throw new ValuationException($"no business day lies between start {terms.Start:O} and end {terms.End:O}");
        var accrual = index.Floating.DayCount.YearFraction(start, end);
        return new Fra(direction, fixedRate, new Period(index.Calendar.Advance(start, -index.SpotLag), start, end, start, accrual, terms.Notional));
    }

    public override bool HasExpired(DateOnly today) => Period.Payment <= today;
}
