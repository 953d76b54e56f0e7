using System.Runtime.CompilerServices;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A coupon that is forecast as the simple forward over its period. Its kinds differ in how they fix.
/// </summary>
internal abstract record FloatingCoupon(RateIndex Index) : Coupon
{
    /// <summary>The coupon of the index's own swaps.</summary>
    public static FloatingCoupon On(RateIndex index) =>
        index.IsOvernight ? new OvernightCoupon(index) : new TermCoupon(index);

    public sealed override Projection Project(in Period period, Rates rates) =>
        Project(period, rates.ForwardCurveOf(Index), rates);

    public sealed override LegValue Value(ReadOnlySpan<Period> periods, Outcome<DiscountCurve> discount, Rates rates)
    {
        var forward = rates.ForwardCurveOf(Index);
        var (floating, annuity) = (0.0, 0.0);
        foreach (ref readonly var period in periods)
        {
            if (period.Payment <= rates.Today)
                continue;

            var weight = period.Annuity(discount.Value);
            floating += weight * Project(period, forward, rates).Rate();
            annuity += weight;
        }

        return new LegValue(floating, annuity);
    }

    public sealed override void AddSlopes(
        ReadOnlySpan<Period> periods,
        Outcome<DiscountCurve> discount,
        double floatingWeight,
        double annuityWeight,
        Gradient gradient
    )
    {
        var (rates, forward) = (gradient.Rates, gradient.Rates.ForwardCurveOf(Index));
        foreach (ref readonly var period in periods)
        {
            if (period.Payment <= rates.Today)
                continue;

            var annuity = period.Annuity(discount.Value);
            var projection = Project(period, forward, rates);
            var rate = projection.Rate();
            gradient.AddFlow(discount.Value, period.Payment, annuity * ((floatingWeight * rate) + annuityWeight));
            projection.AddSlopes(rate, floatingWeight * annuity, gradient);
        }
    }

    /// <summary>For a period whose fixing date or start has come.</summary>
    protected abstract Projection ProjectBegun(in Period period, Rates rates);

    // Nearly all periods lie ahead, and take no virtual call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Projection Project(in Period period, Outcome<DiscountCurve> forward, Rates rates)
    {
        var liesAhead = period.Fixing > rates.Today && period.Start > rates.Today && period.End > period.Start;
        return liesAhead ? Projection.Forecast(forward, period, 1, period.Start) : ProjectBegun(period, rates);
    }
}
