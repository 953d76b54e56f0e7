using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// G(t, s) of Antonov, Konikov and Spector (2015): the chance that SABR, a Brownian motion on the hyperbolic plane, is
/// further than s from its start at t = nu^2 T. Their series for it fails at long expiries, so its integral is
/// tabulated.
/// </summary>
internal sealed class HeatKernel
{
    private const int Terms = 16;
    private const int Points = 16;

    private static readonly double[] Cosines =
    [
        .. Enumerable.Range(0, 4 * Terms).Select(i => Math.Cos(0.5 * Math.PI * i / Terms)),
    ];

    private readonly double[] _chebyshev = new double[Terms];
    private readonly double _width;

    /// <param name="totalNu">The root of t.</param>
    public HeatKernel(double totalNu)
    {
        (TotalNu, _width) = (totalNu, 4 + totalNu);
        for (var node = 0; node < Terms; node++)
        {
            var nearness = 0.5 * (1 + Cosines[(2 * node) + 1]);
            var value = LogCorrection(_width * Math.Sqrt((1 / (nearness * nearness)) - 1));
            for (var k = 0; k < Terms; k++)
                _chebyshev[k] += 2 * value * Cosines[k * ((2 * node) + 1) % Cosines.Length] / Terms;
        }
    }

    public double TotalNu { get; }

    /// <summary>How many deviations beyond its start an integral of the kernel needs.</summary>
    public double Reach => 7.5 + (0.5 * TotalNu);

    /// <summary>sinh(x) / x.</summary>
    public static double Shc(double x) => Math.Abs(x) < 1e-8 ? 1 : Math.Sinh(x) / x;

    /// <summary>G(t, s) / Shc(s), with its Gaussian factor exp(-s^2 / 2t) left out.</summary>
    public double At(double s, double shc)
    {
        var (x, next, after) = ((2 * _width / Math.Sqrt((s * s) + (_width * _width))) - 1, 0.0, 0.0);
        for (var k = Terms - 1; k > 0; k--)
            (next, after) = (_chebyshev[k] - after + (2 * x * next), next);
        return Math.Exp((0.5 * _chebyshev[0]) + (x * next) - after) / Math.Sqrt(shc);
    }

    // The log of G over its limit for short times. With u^2 = s^2 + t y^2 the integrand is even and smooth in y,
    // where the midpoint rule converges exponentially.
    private double LogCorrection(double s)
    {
        var (t, step, sum) = (TotalNu * TotalNu, Reach / Points, 0.0);
        for (var i = 0; i < Points; i++)
        {
            var y = (i + 0.5) * step;
            var both = Math.Sqrt((s * s) + (t * y * y)) + s;
            var gap = t * y * y / both;
            sum +=
                y
                * y
                * Math.Exp(0.5 * (gap - (y * y)))
                * Math.Sqrt(ElementaryFunctions.ExpM1OverX(-both) * ElementaryFunctions.ExpM1OverX(-gap));
        }

        return Math.Log(sum * step * Math.Sqrt(2 / Math.PI / ElementaryFunctions.ExpM1OverX(-2 * s))) - (t / 8);
    }
}
