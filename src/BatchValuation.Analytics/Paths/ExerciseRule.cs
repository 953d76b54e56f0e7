namespace BatchValuation.Analytics.Paths;

/// <summary>
/// When to exercise on one date: the value of holding on is regressed on powers of each variable, over the paths in
/// the money (Longstaff and Schwartz, 2001).
/// </summary>
internal sealed class ExerciseRule
{
    private const int Degree = 5;

    private readonly int _date;
    private readonly (double Middle, double Scale)[] _ranges;
    private readonly double[] _basis;
    private readonly double[] _coefficients;

    /// <param name="payoffs">For each block, the deflated value that its paths get from the later dates.</param>
    public ExerciseRule(int date, int variables, PathBlock[] blocks, double[][] payoffs)
    {
        (_date, _basis) = (date, new double[variables * Degree]);
        _ranges = [.. Enumerable.Range(0, variables).Select(variable => Range(blocks, variable))];
        var regression = new Regression(_basis.Length);
        foreach (var (block, payoff) in blocks.Zip(payoffs))
        {
            for (var path = 0; path < PathBlock.Paths; path++)
            {
                if (block.Exercise(date)[path] > 0)
                    regression.Add(Basis(block, path), payoff[path] / block.Deflator(date)[path]);
            }
        }

        _coefficients = regression.Coefficients();
    }

    /// <summary>Replaces the deflated payoff of each path that exercises on this date.</summary>
    public void Apply(PathBlock block, Span<double> payoffs)
    {
        var exercise = block.Exercise(_date);
        var deflator = block.Deflator(_date);
        for (var path = 0; path < payoffs.Length; path++)
        {
            if (exercise[path] <= 0)
                continue;
            var (basis, hold) = (Basis(block, path), _coefficients[^1]);
            for (var i = 0; i < basis.Length; i++)
                hold += _coefficients[i] * basis[i];
            if (exercise[path] > hold)
                payoffs[path] = exercise[path] * deflator[path];
        }
    }

    private (double Middle, double Scale) Range(PathBlock[] blocks, int variable)
    {
        var (lowest, highest) = (double.MaxValue, double.MinValue);
        foreach (var block in blocks)
        {
            for (var path = 0; path < PathBlock.Paths; path++)
            {
                var value = block.Variable(_date, variable)[path];
                if (block.Exercise(_date)[path] > 0)
                    (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }
        }

        return highest > lowest ? ((lowest + highest) / 2, 2 / (highest - lowest)) : (0, 0);
    }

    // Flat beyond the fitted range, where a polynomial runs wild.
    private double[] Basis(PathBlock block, int path)
    {
        for (var variable = 0; variable < _ranges.Length; variable++)
        {
            var x = Math.Clamp(
                (block.Variable(_date, variable)[path] - _ranges[variable].Middle) * _ranges[variable].Scale,
                -1,
                1
            );
            var power = 1.0;
            for (var n = 0; n < Degree; n++)
                _basis[(variable * Degree) + n] = power *= x;
        }

        return _basis;
    }
}
