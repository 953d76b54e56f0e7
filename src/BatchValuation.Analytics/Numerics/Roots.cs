using MathNet.Numerics.RootFinding;

namespace BatchValuation.Analytics.Numerics;

internal static class Roots
{
    /// <summary>A root between the bounds, to the last digits, or null when the function has one sign at both.</summary>
    public static double? Between(Func<double, double> function, double lower, double upper)
    {
        var (atLower, atUpper) = (function(lower), function(upper));
        if (atLower == 0 || atUpper == 0)
            return atLower == 0 ? lower : upper;
        if (double.IsNaN(atLower) || double.IsNaN(atUpper) || (atLower < 0) == (atUpper < 0))
            return null;

        // Brent's own verdict also asks for a small residual, which depends on the function's scale: judge by the bracket.
        Brent.TryFindRoot(function, lower, upper, 1e-18, 200, out var root);
        return double.IsFinite(root) ? root : null;
    }

    /// <summary>The smallest positive x with c3 x^3 + c2 x^2 + c1 x = target, for a positive target; NaN when there is none.</summary>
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
