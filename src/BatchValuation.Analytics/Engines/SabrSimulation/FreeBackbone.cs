using System.Numerics;
using BatchValuation.Analytics.Numerics;
using MathNet.Numerics;

namespace BatchValuation.Analytics.Engines.SabrSimulation;

/// <summary>
/// What stands for |F|^beta in a step of free-boundary SABR. Euler's own would linger at zero for too long. This one
/// makes |F|^(2 - 2 beta) gain what it does in the process, on average over the step (after Ankirchner, Kruse and
/// Urusov, 2020).
/// </summary>
internal sealed class FreeBackbone
{
    private const int Cells = 128;

    private readonly double _beta;

    // The backbone over (1 + x^2)^(beta / 2), tabulated by x / (x + 2), where x is the rate in units of one step from
    // zero.
    private readonly double[] _ratios = new double[Cells + 2];

    public FreeBackbone(double beta)
    {
        _beta = beta;
        Array.Fill(_ratios, 1);
        for (var i = 0; i < Cells; i++)
        {
            var x = 2.0 * i / (Cells - i);
            var smooth = Math.Pow(1 + (x * x), 0.5 * beta);
            _ratios[i] = Roots.Between(ratio => Gain(x, ratio * smooth) - 1, 1e-6, 4)
                ?? throw new ValuationException($"free-boundary SABR cannot be simulated with beta {beta}");
        }
    }

    /// <param name="deviations">The vol times the root of the step.</param>
    public Vector<double> At(Vector<double> rates, Vector<double> deviations)
    {
        var unit = Vector.Exp(Vector.Log(deviations) / (1 - _beta));
        var places = Cells * Vector.Abs(rates) / (Vector.Abs(rates) + (2 * unit));
        Span<double> ratios = stackalloc double[Vector<double>.Count];
        for (var i = 0; i < ratios.Length; i++)
        {
            var cell = Math.Clamp((int)places[i], 0, Cells);
            ratios[i] = double.Lerp(_ratios[cell], _ratios[cell + 1], places[i] - cell);
        }

        return new Vector<double>(ratios) * Vector.Exp(0.5 * _beta * Vector.Log((rates * rates) + (unit * unit)));
    }

    // The mean gain of |x|^p in a normal step of this size, over the process's in unit time.
    private double Gain(double x, double size)
    {
        var (p, m) = (2 - (2 * _beta), x / size);
        if (m > 12)
            return size * size * Math.Pow(x, p - 2) * (1 + ((p - 2) * (p - 3) / (4 * m * m)));

        // Kummer's series for the mean of |m + Z|^p.
        var (term, sum) = (1.0, 1.0);
        for (var k = 0; term > 1e-17 * sum; k++)
            sum += term *= (k + (0.5 * (1 + p))) * 0.5 * m * m / ((k + 0.5) * (k + 1));
        var mean =
            Math.Pow(2, 0.5 * p)
            * SpecialFunctions.Gamma(0.5 * (1 + p))
            / Math.Sqrt(Math.PI)
            * Math.Exp(-0.5 * m * m)
            * sum;
        return 2 * Math.Pow(size, p) * (mean - Math.Pow(m, p)) / (p * (p - 1));
    }
}
