using MathNet.Numerics.LinearAlgebra;

namespace BatchValuation.Analytics.Curves;

/// <summary>
/// Continuous forward rates: a natural cubic spline of the log discount factor, or the monotone convex method (Hagan
/// and West, 2006). Both bend each interval's straight line so that it meets a slope at either end.
/// </summary>
internal sealed class ForwardSpline : ILogCurve
{
    private readonly double[] _days;
    private readonly double[] _logs;
    private readonly int _steps;
    private readonly bool _isMonotone;

    // The slope at each node, and its derivatives by the logs.
    private readonly double[] _slopes;
    private readonly double[][] _weights;

    /// <param name="steps">How many of the first intervals have a flat forward rate.</param>
    public ForwardSpline(double[] days, double[] logs, int steps, bool isMonotone)
    {
        // A single smooth interval has no neighbour to take a slope from, so it stays flat too.
        (_days, _logs, _steps, _isMonotone) = (days, logs, steps >= Last(days) - 1 ? Last(days) : steps, isMonotone);
        _weights =
            _steps == Last(days) ? []
            : isMonotone ? MonotoneWeights()
            : NaturalWeights();
        _slopes = Array.ConvertAll(_weights, Slope);
    }

    public double At(double day)
    {
        var upper = CurveShape.Upper(_days, day);
        var (width, share) = Place(upper, day);
        var straight = double.Lerp(_logs[upper - 1], _logs[upper], share);
        if (upper <= _steps)
            return straight;

        var chord = ChordSlope(upper);
        return straight + (width * Bend(share, _slopes[upper - 1] - chord, _slopes[upper] - chord));
    }

    public void AddPillarSensitivity(double day, double derivative, Span<double> byPillar)
    {
        var upper = CurveShape.Upper(_days, day);
        var (width, share) = Place(upper, day);
        if (upper > _steps)
        {
            var chord = ChordSlope(upper);
            var (byLeft, byRight) = BendSlopes(share, _slopes[upper - 1] - chord, _slopes[upper] - chord);
            for (var i = 0; i < byPillar.Length; i++)
            {
                byPillar[i] +=
                    derivative * width * ((byLeft * _weights[upper - 1][i + 1]) + (byRight * _weights[upper][i + 1]));
            }

            share -= byLeft + byRight;
        }

        byPillar[upper - 1] += share * derivative;
        if (upper > 1)
            byPillar[upper - 2] += (1 - share) * derivative;
    }

    private static int Last(double[] days) => days.Length - 1;

    private static double Cubic(double x, double left, double right) => x * (1 - x) * ((left * (1 - x)) - (right * x));

    // The integral of the paper's g, sector by sector.
    private static double Monotone(double x, double left, double right)
    {
        if (left == 0 || right == 0)
            return 0;
        var ratio = right / left;
        if (ratio is >= -2 and <= -0.5)
            return Cubic(x, left, right);

        var (turn, level) = ratio switch
        {
            < -2 => ((right + (2 * left)) / (right - left), left),
            < 0 => (3 * right / (right - left), right),
            _ => (right / (right + left), -left * right / (right + left)),
        };
        var before = turn > 0 ? turn * (1 - Math.Pow(1 - (Math.Min(x, turn) / turn), 3)) : 0;
        var after = x > turn ? (1 - turn) * Math.Pow((x - turn) / (1 - turn), 3) : 0;
        return (level * x) + ((((left - level) * before) + ((right - level) * after)) / 3);
    }

    // How far the curve is from the straight line, given how far its slopes at the ends are from that line's.
    private double Bend(double x, double left, double right) =>
        x > 1 ? (x - 1) * right
        : _isMonotone ? Monotone(x, left, right)
        : Cubic(x, left, right);

    private (double ByLeft, double ByRight) BendSlopes(double x, double left, double right)
    {
        if (x > 1)
            return (0, x - 1);
        var step = 1e-6 * (Math.Abs(left) + Math.Abs(right));
        // On a flat curve the method has no derivative, and that of its middle sector stands in.
        if (!_isMonotone || step < 1e-22)
            return (Cubic(x, 1, 0), Cubic(x, 0, 1));
        return (
            (Monotone(x, left + step, right) - Monotone(x, left - step, right)) / (2 * step),
            (Monotone(x, left, right + step) - Monotone(x, left, right - step)) / (2 * step)
        );
    }

    private (double Width, double Share) Place(int upper, double day) =>
        (Width(upper), (day - _days[upper - 1]) / Width(upper));

    private double Width(int upper) => _days[upper] - _days[upper - 1];

    private double ChordSlope(int upper) => (_logs[upper] - _logs[upper - 1]) / Width(upper);

    private double Slope(double[] weights) => weights.Select((weight, i) => weight * _logs[i]).Sum();

    private double[] Chords(params ReadOnlySpan<(int Upper, double Share)> chords)
    {
        var weights = new double[_days.Length];
        foreach (var (upper, share) in chords)
        {
            weights[upper] += share / Width(upper);
            weights[upper - 1] -= share / Width(upper);
        }
        return weights;
    }

    private double[][] NaturalWeights()
    {
        var count = _days.Length - _steps;
        var (system, sides) = (
            Matrix<double>.Build.Dense(count, count),
            Matrix<double>.Build.Dense(count, _days.Length)
        );
        for (var i = 1; i < count; i++)
        {
            // Each interval adds its curvature to the equations of both its ends.
            var (upper, scale) = (_steps + i, 1 / Width(_steps + i));
            foreach (var (near, far) in new[] { (i - 1, i), (i, i - 1) })
            {
                system[near, near] += 2 * scale;
                system[near, far] += scale;
                sides[near, upper] += 3 * scale * scale;
                sides[near, upper - 1] -= 3 * scale * scale;
            }
        }
        return [.. Enumerable.Repeat(Chords(), _steps), .. system.LU().Solve(sides).ToRowArrays()];
    }

    private double[][] MonotoneWeights()
    {
        var (first, last) = (_steps, Last(_days));
        var weights = Enumerable.Repeat(Chords(), _days.Length).ToArray();
        for (var i = first + 1; i < last; i++)
        {
            var share = Width(i + 1) / (Width(i) + Width(i + 1));
            weights[i] = Positive(Chords((i, share), (i + 1, 1 - share)), i, i + 1);
        }

        weights[first] = End(first + 1, weights[first + 1]);
        weights[last] = End(last, weights[last - 1]);
        return weights;

        double[] End(int upper, double[] inner) =>
            Positive([.. Chords((upper, 1.5)).Zip(inner, (own, other) => own - (0.5 * other))], upper, upper);
    }

    // A forward rate between zero and twice its neighbours' means keeps all of them positive. Slopes are minus the
    // rates.
    private double[] Positive(double[] weights, int before, int after)
    {
        var least = ChordSlope(before) > ChordSlope(after) ? before : after;
        if (ChordSlope(least) >= 0)
            return weights;
        return Slope(weights) > 0 ? Chords()
            : Slope(weights) < 2 * ChordSlope(least) ? Chords((least, 2))
            : weights;
    }
}
