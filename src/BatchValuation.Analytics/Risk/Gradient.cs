using System.Numerics;
using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Risk;

/// <summary>The derivatives of a value by the log discount factor at each pillar of a curve.</summary>
internal readonly record struct CurveSlopes(DiscountCurve Curve, double[] ByPillar);

/// <summary>
/// Collects the derivatives of one value by every curve that it reads, and by its market's normal vols. Each Add method
/// adds the derivatives of a piece of the value, times a weight.
/// </summary>
internal sealed class Gradient(Rates rates)
{
    // Most values read a discount curve and a forward curve.
    private CurveSlopes[] _curves = new CurveSlopes[2];
    private int _curveCount;
    private List<(int Node, double Value)>? _nodeVegas;
    private double[] _capVegas = [];

    /// <summary>At which the derivatives are taken.</summary>
    public Rates Rates => rates;

    /// <summary>In the order first met.</summary>
    public ReadOnlySpan<CurveSlopes> Curves => _curves.AsSpan(0, _curveCount);

    /// <summary>Vegas by the ATM vol of the swaption cube's nodes, in the order first met.</summary>
    public IReadOnlyList<(int Node, double Value)> NodeVegas => _nodeVegas ?? [];

    /// <summary>Vegas by the flat vols of each quoted cap maturity.</summary>
    public ReadOnlySpan<double> CapVegas => _capVegas;

    /// <summary>The vega by a vol that the engine's settings give, which no quote moves.</summary>
    public double EngineVega { get; set; }

    /// <summary>A curve's derivatives so far, to be added to.</summary>
    public Span<double> ByPillar(DiscountCurve curve)
    {
        foreach (ref readonly var known in Curves)
        {
            if (known.Curve == curve)
                return known.ByPillar;
        }

        if (_curveCount == _curves.Length)
            Array.Resize(ref _curves, 2 * _curveCount);

        return (_curves[_curveCount++] = new CurveSlopes(curve, new double[curve.PillarCount])).ByPillar;
    }

    /// <summary>Adds a multiple of one vector to another.</summary>
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double weight)
    {
        var i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) + (new Vector<double>(source[i..]) * weight)).CopyTo(target[i..]);
        for (; i < source.Length; i++)
            target[i] += source[i] * weight;
    }

    public void Add(Gradient other, double weight)
    {
        if (weight == 0)
            return;
        foreach (var (curve, byPillar) in other.Curves)
            AddScaled(ByPillar(curve), byPillar, weight);
        if (other._capVegas.Length > 0)
            AddScaled(CapVegasUpTo(other._capVegas.Length), other._capVegas, weight);
        for (var i = 0; i < other._nodeVegas?.Count; i++)
            AddNodeVega(other._nodeVegas[i].Node, weight * other._nodeVegas[i].Value);
        EngineVega += weight * other.EngineVega;
    }

    /// <summary>The adjoint of discounting a cash flow in the market's currency.</summary>
    public void AddFlow(DateOnly payment, double presentValue) =>
        AddFlow(rates.DiscountCurve.Value, payment, presentValue);

    /// <summary>The adjoint of discounting a cash flow on a curve.</summary>
    public void AddFlow(DiscountCurve discount, DateOnly payment, double presentValue) =>
        discount.AddPillarSensitivity(payment, presentValue, ByPillar(discount));

    /// <summary>The adjoint of an amount that is proportional to P(from) / P(to) on a curve.</summary>
    public void AddGrowth(DiscountCurve forward, DateOnly from, DateOnly to, double amount)
    {
        var byPillar = ByPillar(forward);
        forward.AddPillarSensitivity(from, amount, byPillar);
        forward.AddPillarSensitivity(to, -amount, byPillar);
    }

    public void AddNodeVega(int node, double value)
    {
        if (value == 0)
            return;
        _nodeVegas ??= [];
        for (var i = 0; i < _nodeVegas.Count; i++)
        {
            if (_nodeVegas[i].Node != node)
                continue;
            _nodeVegas[i] = (node, _nodeVegas[i].Value + value);
            return;
        }

        _nodeVegas.Add((node, value));
    }

    public void AddCapVega(int maturity, double value) => CapVegasUpTo(maturity + 1)[maturity] += value;

    private double[] CapVegasUpTo(int count)
    {
        if (_capVegas.Length < count)
            Array.Resize(ref _capVegas, count);
        return _capVegas;
    }
}
