using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// The normal model (Bachelier, 1900). Prices are undiscounted, expiries are in years, and rates take any sign.
/// </summary>
public static class Bachelier
{
    public static double Price(OptionType type, double forward, double strike, double expiry, double vol)
    {
        var deviation = TimeValue.Deviation(vol, expiry);
        var intrinsic = TimeValue.Intrinsic(type, forward, strike);
        if (deviation == 0)
            return intrinsic;
        var d = Math.Abs(forward - strike) / deviation;
        return d > 40 ? intrinsic : intrinsic + (deviation * Normal.Density(d) * Normal.Mills(d).Remainder);
    }

    /// <summary>Zero for a price that equals the intrinsic value up to rounding.</summary>
    /// <exception cref="ValuationException">The price is below the intrinsic value.</exception>
    public static double ImpliedVol(OptionType type, double forward, double strike, double expiry, double price)
    {
        var timeValue = TimeValue.Of(price, type, forward, strike, 0);
        return timeValue == 0 ? 0 : TimeValue.ToVol(ImpliedDeviation(forward, strike, Math.Log(timeValue)), expiry);
    }

    internal static double LogTimeValue(double forward, double strike, double deviation) =>
        new Model(Math.Abs(forward - strike)).At(deviation).Log;

    internal static double ImpliedDeviation(double forward, double strike, double logTimeValue)
    {
        var distance = Math.Abs(forward - strike);
        var atTheMoney = Math.Exp(logTimeValue + Normal.LogSqrt2Pi);
        if (distance == 0)
            return atTheMoney;
        var depth = Math.Log(distance) - logTimeValue;
        return TimeValue.Invert(
            new Model(distance),
            logTimeValue,
            depth > 2 ? distance / Math.Sqrt(2 * (depth - 1.5)) : atTheMoney + distance
        );
    }

    private readonly struct Model(double distance) : ITimeValue
    {
        public (double Log, double Elasticity) At(double deviation)
        {
            var d = distance / deviation;
            var remainder = Normal.Mills(d).Remainder;
            return (Math.Log(deviation * remainder) - (0.5 * d * d) - Normal.LogSqrt2Pi, 1 / remainder);
        }
    }
}
