using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>A term rate for the index's tenor from the end of the period that pays it.</summary>
internal sealed record ArrearsCoupon(TermCoupon Term) : ConvexCoupon
{
    public override double Rate(in Period period, Rates rates) => Term.Rate(Deposit(period), rates);

    public override void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient) =>
        Term.AddRateSlopes(Deposit(period), rate, weight, gradient);

    public override bool IsFixed(in Period period, Rates rates) => Term.IsFixed(Deposit(period), rates);

    public override double TsrSlope(in Period period, Rates rates) =>
        1 / ((1 / Deposit(period).Accrual) + Rate(period, rates));

    public override void AddTsrSlopeAdjoint(in Period period, double weight, Gradient gradient) =>
        AddRateSlopes(
            period,
            Rate(period, gradient.Rates),
            -weight * Math.Pow(TsrSlope(period, gradient.Rates), 2),
            gradient
        );

    private Period Deposit(in Period period)
    {
        var start = Term.Index.PaymentCalendar.Following(period.End);
        var end = Term.Index.Maturity(start);
        return new Period(period.Fixing, start, end, end, Term.Index.Floating.DayCount.YearFraction(start, end), 1);
    }
}
