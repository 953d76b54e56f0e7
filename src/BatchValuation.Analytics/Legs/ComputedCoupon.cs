using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A coupon whose rate is more than a ratio of two discount factors. A subclass gives that rate and its adjoint.
/// </summary>
internal abstract record ComputedCoupon : Coupon
{
    public abstract override double Rate(in Period period, Rates rates);

    public abstract override void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient);

    public abstract override bool IsFixed(in Period period, Rates rates);

    public sealed override Projection Project(in Period period, Rates rates) =>
        throw new ValuationException("its coupon is not a sum of bonds, which this engine needs");

    public sealed override LegValue Value(ReadOnlySpan<Period> periods, Outcome<DiscountCurve> discount, Rates rates)
    {
        var floating = 0.0;
        foreach (ref readonly var period in periods)
            floating += period.Payment > rates.Today ? period.Annuity(discount.Value) * Rate(period, rates) : 0;
        return FixedCoupon.Instance.Value(periods, discount, rates) with { Floating = floating };
    }

    public sealed override void AddSlopes(
        ReadOnlySpan<Period> periods,
        Outcome<DiscountCurve> discount,
        double floatingWeight,
        double annuityWeight,
        Gradient gradient
    )
    {
        var rates = gradient.Rates;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment <= rates.Today)
                continue;
            var (annuity, rate) = (period.Annuity(discount.Value), Rate(period, rates));
            gradient.AddFlow(discount.Value, period.Payment, annuity * ((floatingWeight * rate) + annuityWeight));
            AddRateSlopes(period, rate, floatingWeight * annuity, gradient);
        }
    }
}
