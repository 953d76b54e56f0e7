using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>
/// The derivatives of every pillar of a day's curves by every quote. Each curve's rows follow from those of the curves
/// that it reads. A quoted discount factor is moved as its zero rate.
/// </summary>
internal sealed class CurveJacobian
{
    private readonly Dictionary<DiscountCurve, (BootstrappedCurve Built, int FirstQuote)> _curves = [];
    private readonly Dictionary<DiscountCurve, double[][]> _rows = [];

    /// <param name="curves">Their quotes are numbered in this order.</param>
    public CurveJacobian(IEnumerable<BootstrappedCurve> curves)
    {
        foreach (var built in curves)
        {
            _curves[built.Curve] = (built, QuoteCount);
            QuoteCount += built.Instruments.Length;
        }

        foreach (var curve in _curves.Keys)
            Rows(curve);
    }

    public int QuoteCount { get; }

    /// <summary>Adds a gradient's derivatives by the pillars to those by the quotes.</summary>
    public void ToQuotes(Gradient gradient, Span<double> byQuote)
    {
        foreach (var (curve, byPillar) in gradient.Curves)
            Add(curve, byPillar, 1, byQuote);
    }

    private void Add(DiscountCurve curve, ReadOnlySpan<double> byPillar, double weight, Span<double> byQuote)
    {
        var rows = Rows(curve);
        for (var i = 0; i < byPillar.Length; i++)
        {
            if (byPillar[i] != 0)
                Gradient.AddScaled(byQuote, rows[i], weight * byPillar[i]);
        }
    }

    private double[][] Rows(DiscountCurve curve)
    {
        if (_rows.TryGetValue(curve, out var rows))
            return rows;
        var (built, first) = _curves[curve];
        var slopes = Array.ConvertAll(built.Instruments, quote => quote.Slopes(curve));
        var isTriangular =
            built.SolvedWith.Length == 1
            && slopes.Index().All(row => !row.Item.ByPillar.AsSpan(row.Index + 1).ContainsAnyExcept(0));
        if (!isTriangular)
        {
            Invert([
                .. _curves
                    .Values.Select(other => other.Built)
                    .Where(other => built.SolvedWith.Contains(other.Curve.Name)),
            ]);
            return _rows[curve];
        }

        rows = _rows[curve] = new double[curve.PillarCount][];
        for (var i = 0; i < rows.Length; i++)
        {
            var (own, others) = slopes[i];
            rows[i] = new double[QuoteCount];
            rows[i][first + i] = 1 / own[i];
            Add(curve, own.AsSpan(0, i), -1 / own[i], rows[i]);
            foreach (var (other, byOther) in others)
                Add(other, byOther, -1 / own[i], rows[i]);
        }
        return rows;
    }

    private void Invert(BootstrappedCurve[] group)
    {
        var matrix = JointSolver.Slopes(group, out var slopes);
        var numbers = group.SelectMany(built =>
            Enumerable.Range(_curves[built.Curve].FirstQuote, built.Instruments.Length)
        );
        var moves = numbers.Zip(slopes, (number, slope) =>
        {
            var move = new double[QuoteCount];
            move[number] = 1;
            foreach (var (other, byOther) in slope.Others.Where(read => !group[0].SolvedWith.Contains(read.Curve.Name)))
                Add(other, byOther, -1, move);
            return move;
        });

        var rows = matrix
            .LU()
            .Solve(MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRowArrays(moves.ToArray()))
            .ToRowArrays();
        foreach (var built in group)
            (_rows[built.Curve], rows) = (rows[..built.Instruments.Length], rows[built.Instruments.Length..]);
    }
}
