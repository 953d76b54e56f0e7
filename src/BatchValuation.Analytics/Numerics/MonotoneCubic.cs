namespace BatchValuation.Analytics.Numerics;

/// <summary>
/// Fritsch and Butland's (1984) cubic, which never overshoots. Unlike MathNet's it levels off at both ends, stays flat
/// beyond them, and needs no set-up, so its knots can be moved for a derivative.
/// </summary>
internal static class MonotoneCubic
{
    /// <param name="x">Rising. Without any, the value is zero.</param>
    public static double At(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double at)
    {
        var upper = Upper(x, at);
        if (upper == 0 || upper == x.Length)
            return x.IsEmpty ? 0 : y[Math.Min(upper, x.Length - 1)];

        var width = x[upper] - x[upper - 1];
        var share = (at - x[upper - 1]) / width;
        var bends = ((1 - share) * Slope(x, y, upper - 1)) - (share * Slope(x, y, upper));
        return y[upper - 1] + ((y[upper] - y[upper - 1]) * Step(share)) + (width * share * (1 - share) * bends);
    }

    /// <summary>The first knot beyond a place. The value there depends on the two knots on either side.</summary>
    public static int Upper(ReadOnlySpan<double> x, double at)
    {
        var upper = 0;
        while (upper < x.Length && x[upper] <= at)
            upper++;
        return upper;
    }

    private static double Step(double share) => share * share * (3 - (2 * share));

    private static double Slope(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int i)
    {
        if (i == 0 || i == x.Length - 1)
            return 0;
        var (left, right) = ((y[i] - y[i - 1]) / (x[i] - x[i - 1]), (y[i + 1] - y[i]) / (x[i + 1] - x[i]));
        return left * right > 0 ? 2 * left * right / (left + right) : 0;
    }
}
