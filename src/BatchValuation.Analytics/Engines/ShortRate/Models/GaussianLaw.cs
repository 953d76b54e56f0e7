using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// The variance of the state, its covariance with its integral over time, and that integral's variance.
/// </summary>
internal readonly record struct GaussianMoments(double State, double Cross, double Integral);

/// <summary>
/// A normal state. A European depends on its variance alone, so the other two moments may be left at zero for one.
/// </summary>
internal sealed class GaussianLaw(double meanReversion, double time, GaussianMoments moments) : StateLaw
{
    public override double Mean => -moments.Cross;

    public override double Deviation { get; } = Math.Sqrt(moments.State);

    public override (double Level, double Slope) Bond(double maturity)
    {
        var slope = ExponentialDecay.Integral(meanReversion, maturity - time);
        return (Level(slope), slope);
    }

    /// <summary>The level of the bond with this slope.</summary>
    public double Level(double slope) =>
        (-moments.Integral / 2) - (slope * (moments.Cross + (slope * moments.State / 2)));

    public override double Tail(double slope, double state, bool above)
    {
        var z = (state - Mean + (slope * moments.State)) / Deviation;
        return Normal.Cdf(above ? -z : z);
    }

    public override (double Lower, double Upper) Range(double horizon, double deviations) =>
        (Mean - ((deviations + Tilt(horizon)) * Deviation), Mean + (deviations * Deviation));
}
