using System.Numerics;
using MathNet.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// Tails of the non-central chi-squared law, each to its own digits. MathNet's Marcum Q is good to 1e-10 in absolute
/// terms only, which makes an option far out of the money negative.
/// </summary>
internal static class NoncentralChiSquared
{
    public static double Tail(double freedom, double noncentrality, double x, bool above)
    {
        if (x <= 0)
            return above ? 1 : 0;
        var smallIsAbove = x > freedom + noncentrality;
        var small =
            freedom + (2 * noncentrality) > 400
                ? AlongContour(freedom, noncentrality, x, smallIsAbove)
                : PoissonMixture(freedom / 2, noncentrality / 2, x / 2, smallIsAbove);
        return above == smallIsAbove ? small : 1 - small;
    }

    // A Poisson mixture of gamma laws, ordered so that only positive terms are added.
    private static double PoissonMixture(double shape, double mean, double y, bool above)
    {
        var poisson = Math.Exp(-mean);
        var increment = Math.Exp((shape * Math.Log(y)) - y - SpecialFunctions.GammaLn(shape + 1));
        var running =
            !above ? poisson
            : shape > 0 ? SpecialFunctions.GammaUpperRegularized(shape, y)
            : 0;
        var sum = 0.0;
        for (var n = 1; ; n++)
        {
            var term = running * (above ? poisson : increment);
            sum += term;
            if (!(term > 1e-17 * sum) && n > mean + 1)
                return sum;
            poisson *= mean / n;
            running += above ? increment : poisson;
            increment *= y / (shape + n);
        }
    }

    // Inverts the moment generating function by the trapezoid rule on a vertical line near the saddle point, where the
    // integrand is close to a Gaussian. The cost does not grow with the parameters.
    private static double AlongContour(double freedom, double noncentrality, double x, bool above)
    {
        var excess = x - freedom - noncentrality;
        var stretch = (freedom + Math.Sqrt((freedom * freedom) + (4 * noncentrality * x))) / (2 * x);
        var saddle = (1 - stretch) / 2;
        var width = stretch / Math.Sqrt((2 * freedom) + (4 * noncentrality / stretch));
        var line = above ? Math.Max(saddle, 2 * width) : Math.Min(saddle, -2 * width);
        if (Exponent(line).Real < -700)
            return 0;

        var step = 0.3 * width;
        var sum = 0.5 * Math.Exp(Exponent(line).Real) / line;
        for (var k = 1; k <= 400; k++)
        {
            var s = new Complex(line, k * step);
            var term = Complex.Exp(Exponent(s)) / s;
            sum += term.Real;
            if (Math.Abs(term.Real) + Math.Abs(term.Imaginary) < 1e-16 * Math.Abs(sum))
                break;
        }

        return Math.Abs(sum) * step / Math.PI;

        Complex Exponent(Complex s) =>
            (2 * noncentrality * s * s / (1 - (2 * s))) + (freedom / 2 * LogRemainder(2 * s)) - (s * excess);
    }

    // -ln(1 - z) - z
    private static Complex LogRemainder(Complex z)
    {
        if (Math.Abs(z.Real) + Math.Abs(z.Imaginary) > 0.03)
            return -Complex.Log(1 - z) - z;
        var sum = Complex.Zero;
        for (var n = 12; n >= 2; n--)
            sum = (sum * z) + (1.0 / n);
        return sum * z * z;
    }
}
