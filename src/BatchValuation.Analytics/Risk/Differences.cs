using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Risk;

/// <summary>
/// Central differences of cheap functions, such as a vol by its forward, inside the adjoint calculation.
/// </summary>
internal static class Differences
{
    /// <summary>A hundredth of a basis point.</summary>
    public const double RateStep = 1e-6;

    /// <summary>As a share of a vol or of alpha.</summary>
    public const double RelativeStep = 1e-4;

    /// <summary>The slope at zero.</summary>
    public static double Slope(Func<double, double> function, double step) =>
        (function(step) - function(-step)) / (2 * step);

    public static Vol Scaled(this Vol vol, double share) => vol with { Value = vol.Value * (1 + share) };

    /// <summary>The derivative of the equivalent vol in another basis by this vol.</summary>
    public static double Conversion(this Vol vol, VolBasis basis, double forward, double strike, double expiry)
    {
        if (basis == vol.Basis)
            return 1;
        if (vol.Value > 0)
        {
            return (
                    vol.Scaled(RelativeStep).In(basis, forward, strike, expiry)
                    - vol.Scaled(-RelativeStep).In(basis, forward, strike, expiry)
                ) / (2 * RelativeStep * vol.Value);
        }
        return (vol with { Value = RateStep }).In(basis, forward, strike, expiry) / RateStep;
    }

    /// <summary>The derivative of this vol by its normal equivalent.</summary>
    public static double PerNormalVol(this Vol vol, double forward, double strike, double expiry) =>
        1 / vol.Conversion(VolBasis.Normal, forward, strike, expiry);
}
