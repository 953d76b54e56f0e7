using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A rate that is not paid when its own instrument pays. In a linear terminal swap rate model (Hagan, 2003) a payoff f is
/// then worth <c>E[f(s) (1 + slope (s - forward))]</c>. Its <see cref="Coupon.Rate"/> is the forward, without that.
/// </summary>
internal abstract record ConvexCoupon : ComputedCoupon
{
    public abstract double Slope(in Period period, Rates rates);

    /// <summary>The adjoint of <see cref="Slope"/>.</summary>
    public abstract void AddTsrSlopeAdjoint(in Period period, double weight, Gradient gradient);
}
