namespace BatchValuation.Analytics.Volatility;

/// <summary>The time value of an option as a function of total deviation, vol times the root of time.</summary>
internal interface ITimeValue
{
    /// <summary>
    /// Its logarithm, which never underflows, and that logarithm's slope in the log of the deviation.
    /// </summary>
    (double Log, double Elasticity) At(double deviation);
}

/// <summary>What Bachelier's and Black's implied vols share.</summary>
internal static class TimeValue
{
    public static double Intrinsic(OptionType type, double forward, double strike) =>
        double.IsFinite(forward - strike)
            ? Math.Max((int)type * (forward - strike), 0)
            : throw new ValuationException($"forward and strike must be finite, but are {forward} and {strike}");

    /// <summary>The price less its intrinsic value; zero where the two differ by rounding alone.</summary>
    public static double Of(double price, OptionType type, double forward, double strike, double shift)
    {
        if (!double.IsFinite(price + forward + strike + shift))
            throw new ValuationException("an implied vol needs a finite price, forward and strike");
        var intrinsic = Intrinsic(type, forward, strike);
        var rounding = 4.5e-16 * (Math.Max(Math.Abs(forward), Math.Abs(strike)) + Math.Abs(shift));
        var timeValue = price - intrinsic;
        if (timeValue < -rounding)
            throw new ValuationException($"the price {price} is below the intrinsic value {intrinsic}");
        return timeValue <= (intrinsic > 0 ? rounding : 0) ? 0 : timeValue;
    }

    public static double Deviation(double vol, double expiry) =>
        vol >= 0 && expiry >= 0 && double.IsFinite(vol + expiry)
            ? vol * Math.Sqrt(expiry)
            : throw new ValuationException(
                $"vol and expiry must be finite and not negative, but are {vol} and {expiry}"
            );

    public static double ToVol(double deviation, double expiry) =>
        expiry > 0
            ? deviation / Math.Sqrt(expiry)
            : throw new ValuationException("an option at its expiry has no time value");

    /// <summary>Newton's method in logarithms, where the time value is concave, kept inside a bracket.</summary>
    public static double Invert<T>(T model, double logTimeValue, double guess)
        where T : struct, ITimeValue
    {
        var (lower, upper, deviation) = (0.0, double.PositiveInfinity, guess);
        for (var i = 0; i < 200; i++)
        {
            var (log, elasticity) = model.At(deviation);
            (lower, upper) = log < logTimeValue ? (deviation, upper) : (lower, deviation);
            var step = Math.Clamp((logTimeValue - log) / elasticity, -2, 2);
            var next = deviation * Math.Exp(step);
            if (Math.Abs(step) < 1e-9)
                return next;
            if (upper - lower <= 1e-15 * lower)
                return deviation;
            deviation =
                next > lower && next < upper ? next
                : double.IsInfinity(upper) ? 2 * lower
                : 0.5 * (lower + upper);
        }

        throw new ValuationException("the implied vol did not converge");
    }
}
