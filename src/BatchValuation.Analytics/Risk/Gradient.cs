using System.Numerics;
using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Risk;

/// <summary>
/// Collects the derivatives of one value by one market: by the log discount factor at each pillar of its two curves,
/// and by its normal vols. Each Add method adds the derivatives of a piece of the value, times a weight.
/// </summary>
internal sealed class Gradient
{
    private readonly double[] _pillars;
    private readonly int _discountCount;
    private List<(int Node, double Value)>? _nodeVegas;
    private double[] _capVegas = [];
    private List<Gradient>? _others;

    public Gradient(Rates rates)
    {
        (Rates, _discountCount) = (rates, rates.DiscountCurve.OrNull?.PillarCount ?? 0);
        _pillars = new double[_discountCount + (rates.ForwardCurve.OrNull?.PillarCount ?? 0)];
    }

    public Rates Rates { get; }

    public Span<double> ByDiscountPillar => _pillars.AsSpan(0, _discountCount);

    public Span<double> ByForwardPillar => _pillars.AsSpan(_discountCount);

    /// <summary>By the ATM vol of the swaption cube's nodes, in the order first met.</summary>
    public IReadOnlyList<(int Node, double Value)> NodeVegas => _nodeVegas ?? [];

    /// <summary>By the flat vols of each quoted cap maturity.</summary>
    public ReadOnlySpan<double> CapVegas => _capVegas;

    /// <summary>By a vol that the engine's settings give, which no quote moves.</summary>
    public double OwnVega { get; set; }

    /// <summary>By the curves of other indices.</summary>
    public IReadOnlyList<Gradient> Others => _others ?? [];

    /// <summary>Itself, or its part for another index's rates.</summary>
    public Gradient On(Rates rates)
    {
        if (ReferenceEquals(rates, Rates))
            return this;
        _others ??= [];
        if (_others.Find(other => ReferenceEquals(other.Rates, rates)) is { } known)
            return known;
        _others.Add(new Gradient(rates));
        return _others[^1];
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
        AddScaled(_pillars, other._pillars, weight);
        if (other._capVegas.Length > 0)
            AddScaled(CapVegasUpTo(other._capVegas.Length), other._capVegas, weight);
        for (var i = 0; i < other._nodeVegas?.Count; i++)
            AddNodeVega(other._nodeVegas[i].Node, weight * other._nodeVegas[i].Value);
        OwnVega += weight * other.OwnVega;
    }

    /// <summary>Of a flow with this present value.</summary>
    public void AddFlow(DateOnly payment, double presentValue) =>
        Rates.DiscountCurve.Value.AddPillarSensitivity(payment, presentValue, ByDiscountPillar);

    /// <summary>Of an amount that is proportional to the forward curve's growth between two dates.</summary>
    public void AddGrowth(DateOnly from, DateOnly to, double amount)
    {
        var curve = Rates.ForwardCurve.Value;
        curve.AddPillarSensitivity(from, amount, ByForwardPillar);
        curve.AddPillarSensitivity(to, -amount, ByForwardPillar);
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
