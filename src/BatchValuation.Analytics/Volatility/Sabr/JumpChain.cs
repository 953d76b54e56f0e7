using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>The forward equation of a process that jumps between neighbouring nodes.</summary>
internal static class JumpChain
{
    /// <summary>
    /// The masses at the end, by Lawson and Swayne's scheme: two implicit steps and an extrapolation, which is of
    /// second order and damps the initial spike. Null if a mass comes out negative or not finite.
    /// </summary>
    /// <param name="up">
    /// The rate of jumps from each node to the next, at time 0; <c>down</c> likewise. Both are 0 at the ends.
    /// </param>
    /// <param name="growth">Each node's rates grow exponentially at this rate.</param>
    public static double[]? Evolve(double[] up, double[] down, double[] growth, int start, double time, int steps)
    {
        var (n, dt, root2) = (up.Length, time / steps, Math.Sqrt(2));
        var (masses, first, factors, perStep) = (new double[n], new double[n], new double[n], new double[n]);
        var (inverses, lower, upper) = (new double[n], new double[n], new double[n]);
        var isConstant = Array.TrueForAll(growth, rate => rate == 0);
        ElementaryFunctions.Exp(0.5 * dt, growth, factors);
        for (var j = 0; j < n; j++)
            (factors[j], perStep[j]) = (factors[j] * dt * (1 - (0.5 * root2)), factors[j] * factors[j]);

        masses[start] = 1;
        for (var step = 0; step < steps; step++)
        {
            if (step == 0 || !isConstant)
                Factorise();
            Solve(masses, first, inverses, lower, upper);
            Solve(first, masses, inverses, lower, upper);
            for (var j = 0; j < n; j++)
                masses[j] += root2 * (masses[j] - first[j]);
        }

        return Array.TrueForAll(masses, mass => mass is > -1e-18 and < 2)
            ? Array.ConvertAll(masses, mass => Math.Max(mass, 0))
            : null;

        // Every column sums to one, so the pivots need no subtraction (Grassmann, Taksar and Heyman), and no mass is
        // lost to rounding.
        void Factorise()
        {
            var kept = 0.0;
            for (var j = 0; j < n; j++)
            {
                var (rise, fall) = (up[j] * factors[j], down[j] * factors[j]);
                var rest = 1 + (fall * kept);
                inverses[j] = 1 / (rest + rise);
                (kept, lower[j], upper[j]) = (
                    rest * inverses[j],
                    rise * inverses[j],
                    j == 0 ? 0 : fall * inverses[j - 1]
                );
                factors[j] *= perStep[j];
            }
        }
    }

    private static void Solve(double[] from, double[] to, double[] inverses, double[] lower, double[] upper)
    {
        var (carried, share) = (0.0, 0.0);
        for (var j = 0; j < to.Length; j++)
        {
            carried = from[j] + (share * carried);
            (to[j], share) = (carried * inverses[j], lower[j]);
        }

        (carried, share) = (0, 0);
        for (var j = to.Length - 1; j >= 0; j--)
        {
            to[j] = carried = to[j] + (share * carried);
            share = upper[j];
        }
    }
}
