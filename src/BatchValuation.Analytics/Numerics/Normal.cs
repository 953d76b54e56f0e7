using MathNet.Numerics;

namespace BatchValuation.Analytics.Numerics;

/// <summary>The standard normal distribution, accurate in relative terms far into the tails.</summary>
internal static class Normal
{
    public const double LogSqrt2Pi = 0.91893853320467274178;

    public static double Density(double x) => Constants.InvSqrt2Pi * Math.Exp(-0.5 * x * x);

    public static double Cdf(double x) => 0.5 * SpecialFunctions.Erfc(-x * Constants.Sqrt1Over2);

    /// <summary>
    /// Mills' ratio R = Cdf(-x) / Density(x), and 1 - x R, which cancels if formed directly for large x.
    /// </summary>
    public static (double Ratio, double Remainder) Mills(double x)
    {
        if (x < 4)
        {
            var ratio = Cdf(-x) / Density(x);
            return (ratio, 1 - (x * ratio));
        }

        // Laplace's continued fraction, from the bottom up.
        var tail = 0.0;
        for (var k = 8 + (int)(640 / (x * x)) + (int)(40 / x); k >= 1; k--)
            tail = k / (x + tail);
        return (1 / (x + tail), tail / (x + tail));
    }
}
