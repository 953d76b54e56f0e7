using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A rate that needs a convexity adjustment. In a linear terminal swap rate (TSR) model (Hagan, 2003) a payoff f is
/// then worth <c>E[f(s) (1 + slope (s - forward))]</c>. Its <see cref="Coupon.Rate"/> is the unadjusted forward.
/// </summary>
internal abstract record ConvexCoupon : ComputedCoupon
{
    public abstract double TsrSlope(in Period period, Rates rates);

    /// <summary>The adjoint of <see cref="TsrSlope"/>.</summary>
    public abstract void AddTsrSlopeAdjoint(in Period period, double weight, Gradient gradient);
}
