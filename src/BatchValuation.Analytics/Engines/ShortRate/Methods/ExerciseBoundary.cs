using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>
/// The larger of holding and exercising on evenly spaced nodes, without the error of a boundary between two of them.
/// </summary>
/// <remarks>
/// A lattice sums the gain from exercise against a smooth density. Near the boundary each node's gain is weighted by
/// the part of its interpolating function that lies in the exercise region, which makes that sum a quadrature of sixth
/// order, and smooth as the boundary passes a node.
/// </remarks>
internal static class ExerciseBoundary
{
    // The integral of each node's interpolating function over the cells above the boundary's, less 1 for a node above
    // it.
    private static ReadOnlySpan<double> WholeCells =>
        [0, 11.0 / 1440, -82.0 / 1440, -720.0 / 1440, 82.0 / 1440, -11.0 / 1440];

    // Gauss-Legendre on the unit interval, exact for a quintic.
    private static ReadOnlySpan<double> GaussPoints => [0.1127016653792583, 0.5, 0.8872983346207417];

    private static ReadOnlySpan<double> GaussWeights => [5.0 / 18, 8.0 / 18, 5.0 / 18];

    /// <param name="values">The value of holding; on return, that of the option.</param>
    /// <param name="exercise">The value of exercising; on return, its gain over holding.</param>
    public static void Exercise(Span<double> values, Span<double> exercise)
    {
        for (var i = 0; i < values.Length; i++)
        {
            exercise[i] -= values[i];
            values[i] += Math.Max(exercise[i], 0);
        }

        Span<double> shares = stackalloc double[6];
        for (var i = 0; i < values.Length - 5; i++)
        {
            if ((exercise[i + 2] > 0) == (exercise[i + 3] > 0))
                continue;
            Corrections(exercise.Slice(i, 6), shares);
            for (var j = 0; j < 6; j++)
                values[i + j] += shares[j] * exercise[i + j];
        }
    }

    /// <summary>
    /// The adjoint of <see cref="Exercise"/>: the part of each node's mass that exercises. The rest holds.
    /// </summary>
    public static double[] Exercised(ReadOnlySpan<double> masses, ReadOnlySpan<double> gains)
    {
        var exercised = new double[masses.Length];
        for (var i = 0; i < masses.Length; i++)
            exercised[i] = gains[i] > 0 ? masses[i] : 0;

        Span<double> shares = stackalloc double[6];
        Span<double> weights = stackalloc double[6];
        for (var i = 0; i < masses.Length - 5; i++)
        {
            if ((gains[i + 2] > 0) == (gains[i + 3] > 0))
                continue;

            // The gains also move the boundary, where their product with the masses is zero only up to interpolation.
            UniformGrid.QuinticWeights(Corrections(gains.Slice(i, 6), shares), weights);
            var atBoundary = 0.0;
            for (var j = 0; j < 6; j++)
                atBoundary += weights[j] * masses[i + j] * gains[i + j];
            for (var j = 0; j < 6; j++)
            {
                exercised[i + j] +=
                    (shares[j] * masses[i + j]) + (weights[j] * atBoundary / Math.Abs(gains[i + 3] - gains[i + 2]));
            }
        }

        return exercised;
    }

    // What to add to the weight, 1 or 0, of each of the six gains around a boundary. Gives the boundary's place in its
    // cell.
    private static double Corrections(ReadOnlySpan<double> gains, Span<double> shares)
    {
        Span<double> weights = stackalloc double[6];
        var (rise, boundary) = (gains[3] - gains[2], 0.0);
        for (var i = 0; i < 5; i++)
        {
            UniformGrid.QuinticWeights(boundary, weights);
            var gain = 0.0;
            for (var j = 0; j < 6; j++)
                gain += weights[j] * gains[j];
            boundary = Math.Clamp(boundary - (gain / rise), 0, 1);
        }

        var side = rise > 0 ? 1 : -1;
        for (var j = 0; j < 6; j++)
            shares[j] = side * WholeCells[j];
        for (var k = 0; k < GaussPoints.Length; k++)
        {
            UniformGrid.QuinticWeights(boundary + ((1 - boundary) * GaussPoints[k]), weights);
            for (var j = 0; j < 6; j++)
                shares[j] += side * (1 - boundary) * GaussWeights[k] * weights[j];
        }

        return boundary;
    }
}
