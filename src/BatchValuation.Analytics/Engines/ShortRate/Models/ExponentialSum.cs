using System.Numerics;
using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// The sum of <c>weight * exp(level - slope * x)</c>: cash flows as a function of an affine model's state.
/// </summary>
/// <param name="Slopes">Monotone.</param>
internal readonly record struct ExponentialSum(double[] Weights, double[] Levels, double[] Slopes)
{
    public double At(double x)
    {
        var sum = 0.0;
        for (var j = 0; j < Weights.Length; j++)
            sum += Weights[j] * Math.Exp(Levels[j] - (Slopes[j] * x));
        return sum;
    }

    public void At(ReadOnlySpan<double> points, Span<double> values)
    {
        var i = 0;
        for (; i <= points.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var (x, sum) = (new Vector<double>(points[i..]), Vector<double>.Zero);
            for (var j = 0; j < Weights.Length; j++)
                sum += Weights[j] * Vector.Exp(new Vector<double>(Levels[j]) - (Slopes[j] * x));
            sum.CopyTo(values[i..]);
        }

        for (; i < points.Length; i++)
            values[i] = At(points[i]);
    }

    /// <summary>
    /// Each term without its weight, summed over a grid's masses. On even nodes that is a polynomial, so Horner's rule
    /// serves.
    /// </summary>
    public double[] Terms(in UniformGrid grid, ReadOnlySpan<double> masses)
    {
        var terms = new double[Weights.Length];
        var (first, last) = (masses.IndexOfAnyExcept(0.0), masses.LastIndexOfAnyExcept(0.0));
        for (var j = 0; j < terms.Length && first >= 0; j++)
        {
            var (ratio, sum) = (Math.Exp(-Slopes[j] * grid.Spacing), 0.0);
            for (var i = last; i >= first; i--)
                sum = (sum * ratio) + masses[i];
            terms[j] = sum * Math.Exp(Levels[j] - (Slopes[j] * grid[first]));
        }

        return terms;
    }

    /// <summary>
    /// The root, if it is provably the only one. The sum has the first weight's sign where that term dominates.
    /// </summary>
    /// <remarks>
    /// Newton's method on the log of the positive terms over the negative ones, which is nearly linear. By summation by
    /// parts there is no other root when the partial sums at this one all have one sign (Laguerre's rule).
    /// </remarks>
    public double? OnlyRoot(double guess, double tolerance)
    {
        var x = guess;
        for (var i = 0; i < 30 && double.IsFinite(x); i++)
        {
            var (gain, loss, gainSlope, lossSlope, oneSign) = (0.0, 0.0, 0.0, 0.0, true);
            for (var j = 0; j < Weights.Length; j++)
            {
                oneSign &= j == 0 || (gain - loss) * Weights[0] > 0;
                var term = Weights[j] * Math.Exp(Levels[j] - (Slopes[j] * x));
                if (term > 0)
                    (gain, gainSlope) = (gain + term, gainSlope + (term * Slopes[j]));
                else
                    (loss, lossSlope) = (loss - term, lossSlope - (term * Slopes[j]));
            }

            var step = Math.Log(gain / loss) / ((gainSlope / gain) - (lossSlope / loss));
            x += step;
            if (Math.Abs(step) <= tolerance)
                return oneSign ? x : null;
        }

        return null;
    }
}
