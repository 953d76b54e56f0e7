using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>
/// Rolls values back under <c>V_t + V_yy / 2 + drift(y) V_y - rate(y) V = 0</c>, to fourth order in space and time.
/// One instance serves grid after grid of a trade, and allocates nothing.
/// </summary>
/// <remarks>
/// A step is the stability function of the five-stage L-stable SDIRK method with diagonal 1/4 (Hairer and Wanner):
/// five solves with one banded matrix. It damps a kink at once, so it needs no special first steps.
/// </remarks>
internal sealed class BackwardEquation(int capacity)
{
    private const double Diagonal = 0.25;

    private readonly Row[] _rows = new Row[capacity];
    private readonly double[] _term = new double[capacity];
    private readonly double[] _solved = new double[capacity];

    // With w = 1 / (1 - z/4), exp(z) is w times the sum of L_n(4) (1 - w)^n over Laguerre's polynomials. L_0 is 1.
    private static ReadOnlySpan<double> Laguerre => [-3, 1, 7.0 / 3, 1];

    public void Roll(
        in UniformGrid grid,
        ReadOnlySpan<double> drifts,
        ReadOnlySpan<double> rates,
        double time,
        int steps,
        Span<double> values
    )
    {
        Factorise(grid, drifts, rates, Diagonal * time / steps);
        for (var step = 0; step < steps; step++)
        {
            Solve(values, null, values);
            foreach (var coefficient in Laguerre)
                Solve(_term, coefficient, values);
        }
    }

    // At an open end the value is linear, and only a drift into the grid carries information.
    private static Row Stencil(in UniformGrid grid, int node, double drift)
    {
        var (second, first) = (0.5 / (grid.Spacing * grid.Spacing), drift / grid.Spacing);
        if (node == grid.Count - 1)
            return first < 0 ? new Row(0, -first, first, 0, 0) : default;
        if (node == 0 && !grid.IsMirrored)
            return first > 0 ? new Row(0, 0, -first, first, 0) : default;
        if (node == grid.Count - 2 || (node == 1 && !grid.IsMirrored))
            return new Row(0, second - (first / 2), -2 * second, second + (first / 2), 0);

        (second, first) = (second * (1.0 / 12), first * (1.0 / 12));
        var row = new Row(
            first - second,
            (16 * second) - (8 * first),
            -30 * second,
            (16 * second) + (8 * first),
            -first - second
        );
        return node switch
        {
            0 => new Row(0, 0, row.Centre + row.Below, row.Above + row.TwoBelow, row.TwoAbove),
            1 => row with { TwoBelow = 0, Below = row.Below + row.TwoBelow },
            _ => row,
        };
    }

    // Crout's factors of 1 - step * operator. Each row is divided by its pivot, and its centre holds the pivot's
    // inverse.
    private void Factorise(in UniformGrid grid, ReadOnlySpan<double> drifts, ReadOnlySpan<double> rates, double step)
    {
        var (previous, beforeThat) = (default(Row), default(Row));
        for (var i = 0; i < grid.Count; i++)
        {
            // Where nothing depends on the state, the rows soon stop changing.
            var isInner = i > 4 && i < grid.Count - 2;
            if (
                isInner
                && previous == beforeThat
                && beforeThat == _rows[i - 3]
                && drifts[i] == drifts[i - 1]
                && rates[i] == rates[i - 1]
            )
            {
                _rows[i] = previous;
                continue;
            }

            var row = Stencil(grid, i, drifts[i]);
            var twoBelow = -step * row.TwoBelow;
            var below = (-step * row.Below) - (twoBelow * beforeThat.Above);
            var inverse =
                1
                / (1 - (step * (row.Centre - rates[i])) - (twoBelow * beforeThat.TwoAbove) - (below * previous.Above));
            var above = (-step * row.Above) - (below * previous.TwoAbove);
            _rows[i] = new Row(
                twoBelow * inverse,
                below * inverse,
                inverse,
                above * inverse,
                -step * row.TwoAbove * inverse
            );
            (previous, beforeThat) = (_rows[i], previous);
        }
    }

    // One banded solve, which also adds its term to Laguerre's series. The first term has no coefficient.
    private void Solve(ReadOnlySpan<double> right, double? coefficient, Span<double> values)
    {
        var rows = _rows.AsSpan(0, values.Length);
        var solved = _solved.AsSpan(0, rows.Length);
        var term = _term.AsSpan(0, rows.Length);
        double near = 0,
            far = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            ref readonly var row = ref rows[i];
            (near, far) = (
                double.MultiplyAddEstimate(-row.Below, near, (row.Centre * right[i]) - (row.TwoBelow * far)),
                near
            );
            solved[i] = near;
        }

        (near, far) = (0, 0);
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            ref readonly var row = ref rows[i];
            (near, far) = (double.MultiplyAddEstimate(-row.Above, near, solved[i] - (row.TwoAbove * far)), near);
            if (coefficient is { } weight)
                values[i] += weight * (term[i] -= near);
            else
                values[i] = term[i] = near;
        }
    }

    private readonly record struct Row(double TwoBelow, double Below, double Centre, double Above, double TwoAbove);
}
