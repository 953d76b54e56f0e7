using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>The derivatives of Bachelier's or Black's undiscounted price at a fixed vol.</summary>
internal readonly record struct OptionSlopes(
    double ByForward,
    double ByStrike,
    double ByVol,
    double Gamma,
    double Vanna,
    double Volga
)
{
    public static OptionSlopes Of(OptionType type, Vol vol, double forward, double strike, double expiry)
    {
        var (sign, root) = ((int)type, Math.Sqrt(expiry));
        var (deviation, scale) = (vol.Value * root, vol.Basis.IsLognormal ? forward + vol.Basis.Shift : 1);
        if (deviation == 0)
        {
            // The payoff's kink: at the money, delta is a half and gamma is left out.
            var delta = 0.5 * (Math.Sign(forward - strike) + sign);
            return new OptionSlopes(delta, -delta, forward == strike ? scale * root * Normal.Density(0) : 0, 0, 0, 0);
        }

        var (d1, d2) = ((forward - strike) / deviation, (forward - strike) / deviation);
        if (vol.Basis.IsLognormal)
        {
            d1 = (Math.Log(scale / (strike + vol.Basis.Shift)) / deviation) + (0.5 * deviation);
            d2 = d1 - deviation;
        }

        var (density, byForward) = (Normal.Density(d1), sign * Normal.Cdf(sign * d1));
        var vega = scale * root * density;
        return new OptionSlopes(
            byForward,
            d1 == d2 ? -byForward : -sign * Normal.Cdf(sign * d2),
            vega,
            density / (scale * deviation),
            -density * d2 / vol.Value,
            vega * d1 * d2 / vol.Value
        );
    }

    /// <summary>Of the time value alone.</summary>
    public static OptionSlopes OutOfTheMoney(Vol vol, double forward, double strike, double expiry) =>
        Of(strike >= forward ? OptionType.Call : OptionType.Put, vol, forward, strike, expiry);
}
