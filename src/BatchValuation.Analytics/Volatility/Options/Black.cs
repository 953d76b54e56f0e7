using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// The lognormal model (Black, 1976), with a shift added to forward and strike. Prices are undiscounted.
/// </summary>
public static class Black
{
    /// <exception cref="ValuationException">The shifted forward or strike is not positive.</exception>
    public static double Price(
        OptionType type,
        double forward,
        double strike,
        double expiry,
        double vol,
        double shift = 0
    )
    {
        var model = new Model(forward, strike, shift);
        var deviation = TimeValue.Deviation(vol, expiry);
        return TimeValue.Intrinsic(type, forward, strike) + (deviation == 0 ? 0 : Math.Exp(model.At(deviation).Log));
    }

    /// <summary>Zero for a price that equals the intrinsic value up to rounding.</summary>
    /// <exception cref="ValuationException">No vol gives the price.</exception>
    public static double ImpliedVol(
        OptionType type,
        double forward,
        double strike,
        double expiry,
        double price,
        double shift = 0
    )
    {
        RequireAboveShift(forward, strike, shift);
        var timeValue = TimeValue.Of(price, type, forward, strike, shift);
        return timeValue == 0
            ? 0
            : TimeValue.ToVol(ImpliedDeviation(forward, strike, shift, Math.Log(timeValue)), expiry);
    }

    internal static void RequireAboveShift(double forward, double strike, double shift)
    {
        if (!(forward + shift > 0))
        {
            throw new ValuationException(
                $"the forward {forward:0.######} is not above minus the shift {shift:0.######}"
            );
        }
        if (!(strike + shift > 0))
            throw new ValuationException($"the strike {strike:0.######} is not above minus the shift {shift:0.######}");
    }

    internal static double LogTimeValue(double forward, double strike, double shift, double deviation) =>
        new Model(forward, strike, shift).At(deviation).Log;

    internal static double ImpliedDeviation(double forward, double strike, double shift, double logTimeValue)
    {
        var model = new Model(forward, strike, shift);
        var limit = Math.Min(forward, strike) + shift;
        if (logTimeValue >= Math.Log(limit))
        {
            throw new ValuationException(
                $"no Black vol with shift {shift:0.######} reaches the option's price at strike {strike:0.######}; "
                    + "use a larger shift"
            );
        }

        // For small deviations Black's model is Bachelier's in the log of the rate.
        var guess = Bachelier.ImpliedDeviation(model.Moneyness, 0, logTimeValue - model.LogScale);
        return TimeValue.Invert(model, logTimeValue, guess);
    }

    // The time value as a difference of Mills' ratios (Jaeckel, 2015, Let's be rational).
    private readonly struct Model : ITimeValue
    {
        public Model(double forward, double strike, double shift)
        {
            RequireAboveShift(forward, strike, shift);
            Moneyness = Math.Abs(ElementaryFunctions.LogRatio(forward + shift, strike + shift, forward - strike));
            LogScale = 0.5 * Math.Log((forward + shift) * (strike + shift));
        }

        public double Moneyness { get; }

        public double LogScale { get; }

        public (double Log, double Elasticity) At(double deviation)
        {
            var (h, t) = (Moneyness / deviation, 0.5 * deviation);
            var logVega = (-0.5 * ((h * h) + (t * t))) - Normal.LogSqrt2Pi;
            if (t - h > 1)
            {
                var value =
                    (Math.Exp(-0.5 * Moneyness) * Normal.Cdf(t - h)) - (Math.Exp(0.5 * Moneyness) * Normal.Cdf(-t - h));
                return (LogScale + Math.Log(value), deviation * Math.Exp(logVega) / value);
            }

            var difference =
                t < 0.02 && h < 50 ? SmallDifference(h, t) : Normal.Mills(h - t).Ratio - Normal.Mills(h + t).Ratio;
            if (h >= 50 && t < 1e-4 * h)
                difference = 2 * t * Normal.Mills(h).Remainder * (1 + (t * t / ((h * h) + 7)));
            return (LogScale + logVega + Math.Log(difference), deviation / difference);
        }

        // R(h - t) - R(h + t) by Taylor's series, from the recurrence of the ratio's derivatives.
        private static double SmallDifference(double h, double t)
        {
            var (even, odd) = Normal.Mills(h);
            var (sum, term) = (0.0, t);
            for (var n = 1; n <= 9; n += 2)
            {
                sum += term * odd;
                even = (n * even) - (h * odd);
                odd = ((n + 1) * odd) - (h * even);
                term *= t * t / ((n + 1) * (n + 2));
            }

            return 2 * sum;
        }
    }
}
