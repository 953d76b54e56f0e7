using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A forward rate agreement. It is one period of a term rate, paid in advance.</summary>
internal sealed record Fra(Leg Leg) : Product
{
    public Direction Direction => (Direction)Leg.Sign;

    public double FixedRate => -Leg.Margin;

    public Period Period => Leg.Periods[0];

    public override Leg[] Legs => [Leg];

    public override string Description => "an FRA";

    public static Fra On(LegTerms terms, Direction direction, double fixedRate)
    {
        var index = terms.Index;
        if (index.IsOvernight)
        {
            throw new ValuationException(
                $"an FRA needs a term rate, and {index.Name} is an overnight index; book it as a swap"
            );
        }
        var (start, end) = (
            terms.Calendar.Adjust(terms.Start, terms.Rule.Adjustment),
            terms.Calendar.Adjust(terms.End, terms.Rule.Adjustment)
        );
        if (end <= start)
            throw new ValuationException($"no business day lies between start {terms.Start:O} and end {terms.End:O}");
        var accrual = index.Floating.DayCount.YearFraction(start, end);
        var period = new Period(index.FixingFor(start), start, end, start, accrual, terms.Notional);
        return new Fra(
            new Leg(index.Currency, new TermCoupon(index), [period], -fixedRate, (int)direction)
            {
                Payoff = Payoff.InAdvance,
            }
        );
    }

    public override bool HasExpired(DateOnly today) => Period.Payment <= today;
}
