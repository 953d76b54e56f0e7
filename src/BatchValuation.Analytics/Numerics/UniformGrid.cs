namespace BatchValuation.Analytics.Numerics;

/// <summary>Nodes at <c>(First + i + 1/2) * Spacing</c>, so that a wider range moves none of them.</summary>
/// <param name="IsMirrored">The grid starts at zero, about which its functions are even.</param>
internal readonly record struct UniformGrid(int First, int Count, double Spacing, bool IsMirrored)
{
    public double this[int node] => (First + node + 0.5) * Spacing;

    /// <param name="isEven">Functions are even about zero, so no node below it is needed.</param>
    public static UniformGrid Covering(double lower, double upper, double spacing, bool isEven)
    {
        var first = (int)Math.Floor(lower / spacing) - 3;
        first = isEven ? Math.Max(first, 0) : first;
        return new UniformGrid(first, (int)Math.Ceiling(upper / spacing) + 3 - first, spacing, isEven && first == 0);
    }

    /// <summary>Lagrange's weights of the nodes -2 to 3, at a point between the nodes 0 and 1.</summary>
    public static void QuinticWeights(double at, Span<double> weights)
    {
        var (a, b, c, d, e, f) = (at + 2, at + 1, at, at - 1, at - 2, at - 3);
        var (ab, cd, ef) = (a * b, c * d, e * f);
        weights[5] = ab * cd * e * (1.0 / 120);
        weights[4] = ab * cd * f * (-1.0 / 24);
        weights[3] = ab * c * ef * (1.0 / 12);
        weights[2] = ab * d * ef * (-1.0 / 12);
        weights[1] = a * cd * ef * (1.0 / 24);
        weights[0] = b * cd * ef * (-1.0 / 120);
    }

    /// <summary>Piecewise quintic, and flat beyond the ends.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double at)
    {
        Span<double> weights = [0, 0, 0, 0, 0, 0];
        var (first, sum) = (Locate(at, weights), 0.0);
        for (var j = 0; j < weights.Length; j++)
            sum += weights[j] * values[Reflected(first + j)];
        return sum;
    }

    /// <summary>The transpose of <see cref="Interpolate"/>: shares a mass out among the nodes.</summary>
    public void Scatter(Span<double> masses, double at, double mass)
    {
        Span<double> weights = [0, 0, 0, 0, 0, 0];
        var first = Locate(at, weights);
        for (var j = 0; j < weights.Length; j++)
            masses[Reflected(first + j)] += weights[j] * mass;
    }

    private static int Reflected(int node) => node < 0 ? -1 - node : node;

    private int Locate(double at, Span<double> weights)
    {
        var position = Math.Clamp((at / Spacing) - First - 0.5, IsMirrored ? -0.5 : 2, Count - 4);
        var cell = (int)Math.Floor(position);
        QuinticWeights(position - cell, weights);
        return cell - 2;
    }
}
