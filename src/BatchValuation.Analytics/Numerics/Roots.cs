namespace BatchValuation.Analytics.Numerics;

internal static class Roots
{
    /// <summary>
    /// A root between the bounds, to the last digits; null when the function has one sign at both, or is NaN.
    /// </summary>
    /// <remarks>
    /// Chandrupatla's method (1997), which stops on the bracket alone. MathNet's Brent also stops on a small residual,
    /// and gives up on a function as steep as an option's price far out of the money.
    /// </remarks>
    public static double? Between(Func<double, double> function, double lower, double upper)
    {
        // The root lies between a, the newest point, and b; c is the point last dropped.
        var (a, b, fa, fb) = (lower, upper, function(lower), function(upper));
        if (fa == 0 || fb == 0)
            return fa == 0 ? a : b;
        if (double.IsNaN(fa) || double.IsNaN(fb) || (fa < 0) == (fb < 0))
            return null;

        var share = 0.5;
        for (var i = 0; i < 500; i++)
        {
            var x = a + (share * (b - a));
            var fx = function(x);
            if (double.IsNaN(fx))
                return null;
            var (c, fc) = (a, fa);
            if ((fx < 0) != (fa < 0))
                (c, fc, b, fb) = (b, fb, a, fa);
            (a, fa) = (x, fx);

            var best = Math.Abs(fa) < Math.Abs(fb) ? a : b;
            var least = ((4e-16 * Math.Abs(best)) + 1e-18) / Math.Abs(b - a);
            if (fa == 0 || least >= 0.5)
                return best;

            // Inverse quadratic interpolation where that parabola is monotone, and bisection elsewhere.
            var (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
            share =
                phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                    ? (fa / (fb - fa) * (fc / (fb - fc))) + ((c - a) / (b - a) * (fa / (fc - fa)) * (fb / (fc - fb)))
                    : 0.5;
            share = Math.Clamp(share, least, 1 - least);
        }

        throw new ValuationException($"the search for a root between {lower} and {upper} did not converge");
    }

    /// <summary>
    /// The smallest positive x with c3 x^3 + c2 x^2 + c1 x = target, for a positive target; NaN when there is none.
    /// </summary>
    public static double SmallestPositiveOfCubic(double c3, double c2, double c1, double target)
    {
        if (c3 == 0 && c2 == 0)
            return c1 > 0 ? target / c1 : double.NaN;

        // The cubic starts below the target, so the root lies before the first maximum that reaches it.
        var (lower, upper) = (0.0, double.PositiveInfinity);
        var discriminant = (c2 * c2) - (3 * c3 * c1);
        if (discriminant > 0)
        {
            var root = Math.Sqrt(discriminant);
            var maximum = c2 < 0 ? c1 / (root - c2) : -(c2 + root) / (3 * c3);
            if (maximum > 0 && double.IsFinite(maximum))
                (lower, upper) = Excess(maximum) >= 0 ? (0, maximum) : (maximum, upper);
        }

        if (double.IsInfinity(upper))
        {
            if (c3 < 0 || (c3 == 0 && c2 < 0))
                return double.NaN;
            upper = Math.Max(2 * lower, c1 > 0 ? target / c1 : target);
            while (Excess(upper) < 0)
                (lower, upper) = (upper, 2 * upper);
        }

        var x = c1 > 0 && target / c1 > lower && target / c1 < upper ? target / c1 : upper;
        for (var i = 0; i < 200; i++)
        {
            var excess = Excess(x);
            (lower, upper) = excess < 0 ? (x, upper) : (lower, x);
            var next = x - (excess / ((((3 * c3 * x) + (2 * c2)) * x) + c1));
            if (Math.Abs(next - x) <= 4e-16 * x)
                return next;
            x = next > lower && next < upper ? next : 0.5 * (lower + upper);
        }

        return x;

        double Excess(double at) => (((((c3 * at) + c2) * at) + c1) * at) - target;
    }
}
