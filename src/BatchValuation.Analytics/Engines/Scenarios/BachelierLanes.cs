using System.Runtime.Intrinsics;
using BatchValuation.Analytics.Numerics;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>Bachelier's price on vectors.</summary>
internal static class BachelierLanes
{
    private const int Terms = 20;
    private const double Centre = 4;

    // Beyond it the density underflows, and the time value is long since nothing.
    private const double Furthest = 37;

    // Mills' remainder as a Chebyshev series in (d - Centre) / (d + Centre), after Shepherd and Laframboise (1981).
    private static readonly double[] Series = [.. Enumerable.Range(0, Terms).Select(Coefficient)];

    /// <param name="gain">What exercising at the forward would pay, which may be negative.</param>
    /// <param name="deviation">Positive, or NaN.</param>
    public static Lane Price(Lane gain, Lane deviation)
    {
        var d = Vector512.Min(Vector512.Abs(gain) / deviation, Lanes.All(Furthest));
        var x = (d - Lanes.All(Centre)) / (d + Lanes.All(Centre));
        var (twice, next, afterNext) = (2 * x, Lane.Zero, Lane.Zero);
        for (var k = Terms - 1; k > 0; k--)
            (next, afterNext) = ((twice * next) + (Lanes.All(Series[k]) - afterNext), next);

        var remainder = (x * next) - afterNext + Lanes.All(Series[0] / 2);
        var density = Vector512.Exp((-0.5 * d * d) - Lanes.All(Normal.LogSqrt2Pi));
        return Vector512.Max(gain, Lane.Zero) + (deviation * density * remainder);
    }

    private static double Coefficient(int k) =>
        2.0
        / Terms
        * Enumerable
            .Range(0, Terms)
            .Select(j => Math.PI * (j + 0.5) / Terms)
            .Sum(angle =>
                Math.Cos(k * angle) * Normal.Mills(Centre * (1 + Math.Cos(angle)) / (1 - Math.Cos(angle))).Remainder
            );
}
