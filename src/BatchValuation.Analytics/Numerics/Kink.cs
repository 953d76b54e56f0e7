namespace BatchValuation.Analytics.Numerics;

/// <summary>The larger of holding and exercising on evenly spaced nodes, without the error of a boundary between two of them.</summary>
/// <remarks>
/// A lattice sums the gain from exercise against a smooth density. Near the boundary each node's gain is weighted by the
/// part of its interpolating function that lies in the exercise region, which makes that sum a quadrature of sixth order,
/// and smooth as the boundary passes a node.
/// </remarks>
internal static class Kink
{
    // The integral of each node's interpolating function over the cells above the boundary's, less 1 for a node above it.
    private static ReadOnlySpan<double> WholeCells => [0, 11.0 / 1440, -82.0 / 1440, -720.0 / 1440, 82.0 / 1440, -11.0 / 1440];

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

        for (var i = 2; i < values.Length - 3; i++)
        {
            if ((exercise[i] > 0) != (exercise[i + 1] > 0))
                Smooth(values.Slice(i - 2, 6), exercise.Slice(i - 2, 6));
        }
    }

    private static void Smooth(Span<double> values, ReadOnlySpan<double> gains)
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
            values[j] += side * WholeCells[j] * gains[j];
        for (var k = 0; k < GaussPoints.Length; k++)
        {
            UniformGrid.QuinticWeights(boundary + ((1 - boundary) * GaussPoints[k]), weights);
            for (var j = 0; j < 6; j++)
                values[j] += side * (1 - boundary) * GaussWeights[k] * weights[j] * gains[j];
        }
    }
}
