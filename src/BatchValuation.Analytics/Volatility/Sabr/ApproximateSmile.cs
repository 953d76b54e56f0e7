using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// A smile whose formula approximates the implied vol. Its density follows from that vol's shape, and can be negative.
/// </summary>
internal abstract class ApproximateSmile(SabrFormula formula, SabrParameters parameters, double forward) : SmileCurve
{
    // Beyond this many deviations an option is worth less than a billionth of one, whatever the density's sign.
    private const double Reach = 6;

    private readonly bool _hasFloor = formula.HasFloor(parameters.Beta);

    protected SabrFormula Formula => formula;

    protected SabrParameters Parameters => parameters;

    protected double Forward => forward;

    public override double Density(double strike)
    {
        var (factor, deviations, width) = Shape(strike);
        return double.IsFinite(factor) ? factor * Normal.Density(deviations) / width : throw Sabr.NoVol(strike);
    }

    public override bool IsDensityNegative(double strike) =>
        Shape(strike) is { Factor: < 0, Deviations: > -Reach and < Reach };

    public override (double? Below, double? Above) NegativeDensity()
    {
        var (factor, _, width) = Shape(forward);
        return factor >= 0 ? (Edge(-width), Edge(width)) : (forward, forward);
    }

    /// <summary>The vol times the root of the expiry; not positive where there is none.</summary>
    protected abstract double Deviation(double strike);

    // Walks out in steps that grow, in the log of the shifted rate where that has a floor.
    private double? Edge(double width)
    {
        var (sound, level) = (forward, forward + parameters.Shift);
        var least = 0.1 * (_hasFloor ? Math.Clamp(width, -level, level) : width);
        for (var distance = least; ; distance = (1.15 * distance) + least)
        {
            var strike = _hasFloor ? (level * Math.Exp(distance / level)) - parameters.Shift : forward + distance;
            if (Math.Abs(strike - forward) > Math.Max(1, 10 * level) || (_hasFloor && distance < -12 * level))
                return null;
            var (factor, deviations, _) = Shape(strike);
            if (Math.Abs(deviations) >= Reach)
                return null;
            if (!(factor >= 0))
                return Crossing(sound, strike);
            sound = strike;
        }
    }

    private double Crossing(double sound, double unsound)
    {
        for (var i = 0; i < 16; i++)
        {
            var middle = 0.5 * (sound + unsound);
            (sound, unsound) = Shape(middle).Factor >= 0 ? (middle, unsound) : (sound, middle);
        }

        return unsound;
    }

    // The density is Factor times that of a flat smile. The factor never underflows, and is NaN where there is no vol.
    private (double Factor, double Deviations, double Width) Shape(double strike)
    {
        var (s, k, isBlack) = (Deviation(strike), strike + parameters.Shift, formula.Basis(0).IsLognormal);
        if (!(s > 0))
            return (double.NaN, 0, 0);
        var width = isBlack ? k * s : s;
        var step = 1e-3 * (_hasFloor ? Math.Min(width, k) : width);
        var (up, down) = (Deviation(strike + step), Deviation(strike - step));
        var (slope, curvature) = ((up - down) / (2 * step), (up - (2 * s) + down) / (step * step));
        if (!isBlack)
        {
            var d = (forward - strike) / s;
            return (((1 + (d * slope)) * (1 + (d * slope))) + (s * curvature), d, width);
        }

        var d1 = (Math.Log((forward + parameters.Shift) / k) / s) + (0.5 * s);
        return (1 + (k * slope * d1 * (2 + ((d1 - s) * k * slope))) + (k * k * s * curvature), d1 - s, width);
    }
}
