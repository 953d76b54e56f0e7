using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using MathNet.Numerics.LinearAlgebra;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// Fits the shape to the cube's ATM normal vols by least squares. Under every shape, each forward's scale returns its
/// caplet.
/// </summary>
internal sealed class LmmCalibration
{
    // A parameter that strays from its usual value by a factor of e costs as much as every swaption missed by this many
    // bp. Without that, quite different shapes fit almost equally well, and values would jump between them from day to
    // day.
    private const double Pull = 0.5;
    private const double Reach = 6;
    private const double Step = 1e-3;

    private readonly LmmSettings _settings;
    private readonly LmmMarket _market;
    private readonly int[] _free;
    private readonly Node[] _nodes = [];

    // The logs of the free parameters over their usual values.
    private readonly double[] _at = [];

    /// <exception cref="ValuationException">
    /// The cube is missing or too small, or a forward is not above minus the shift.
    /// </exception>
    public LmmCalibration(LmmSettings settings, LmmMarket market)
    {
        (_settings, _market) = (settings, market);
        _free = [.. Enumerable.Range(0, settings.ShapeCount).Where(i => settings.FixedShape[i] is null)];
        if (_free.Length == 0)
            return;
        _nodes =
        [
            .. market
                .Market.Swaptions.Value.Nodes.Index()
                .Where(node => node.Item.AtmNormalVol is not null)
                .Select(node => Resolve(node.Index, node.Item)),
        ];
        if (_nodes.Length < _free.Length)
        {
            throw new ValuationException(
                $"the market model has {_free.Length} parameters to fit, but only {_nodes.Length} ATM swaption vols; "
                    + "give some in its settings"
            );
        }

        var fit = LeastSquares.Fit(Residuals, [Filled(0.01)], Filled(-Reach), Filled(Reach));
        var root = Newton.Solve(at => Slopes(at, Loss), fit.Parameters, 1e-4, 1e-9 * (1 + fit.SumOfSquares));
        _at = root.At;
        RmseBp = Math.Sqrt(Residuals(_at).Take(_nodes.Length).Average(error => error * error));
        if (!root.Converged)
        {
            Notices.Add(
                new Notice(
                    WarningCode.ModelFitUnfinished,
                    "the search for the market model's parameters stopped before it converged"
                )
            );
        }
        if (RmseBp > settings.ToleranceBp)
        {
            Notices.Add(
                new Notice(
                    WarningCode.ModelFitPoor,
                    $"the market model misses the ATM swaption vols by {RmseBp:0.0} bp, beyond its tolerance of "
                        + $"{settings.ToleranceBp}"
                )
            );
        }

        double[] Filled(double value) => [.. _free.Select(_ => value)];
    }

    public LmmShape Shape => ShapeAt(_at);

    public double? RmseBp { get; }

    public List<Notice> Notices { get; } = [];

    public IEnumerable<ModelParameter> Parameters =>
        Values(_at)
            .Take(_settings.ShapeCount)
            .Select(
                (value, i) =>
                    new ModelParameter(LmmSettings.Shape[i].Stored, value, RmseBp: _free.Contains(i) ? RmseBp : null)
            );

    /// <summary>The derivatives of a figure by the free parameters.</summary>
    public double[] Slopes(Func<LmmShape, double> figure) => Slopes(_at, at => figure(ShapeAt(at)));

    /// <summary>The derivatives of each free parameter by the market, given that the loss stays stationary.</summary>
    public Gradient[] Gradients(MarketRisk risk)
    {
        var (stationary, gradients) = (Zeros(), Zeros());
        if (_free.Length == 0)
            return gradients;
        foreach (var node in _nodes)
        {
            _market.AddSlopes(
                node.Terms,
                (swaption, vols) =>
                    Slopes(shape => 0.5 * Math.Pow(Error(node with { Swaption = swaption, Caplets = vols }, shape), 2)),
                risk,
                stationary
            );
            foreach (var (gradient, slope) in stationary.Zip(Slopes(shape => Error(node, shape))))
                risk.Swaptions.Value.AddNode(node.Index, new SabrPoint(-1e4 * slope, 0, 0, 0), gradient);
        }

        var inverse = Matrix<double>
            .Build.DenseOfRowArrays(_free.Select((_, i) => Slopes(_at, at => Slopes(at, Loss)[i])))
            .Inverse();
        foreach (var (i, j, value) in inverse.EnumerateIndexed())
            gradients[i].Add(stationary[j], -value);
        return gradients;

        Gradient[] Zeros() => Array.ConvertAll(_free, _ => new Gradient(risk.Rates));
    }

    private static double[] Slopes(double[] at, Func<double[], double> figure) =>
        [.. at.Select((value, i) => Differences.Slope(by => figure([.. at[..i], value + by, .. at[(i + 1)..]]), Step))];

    private static double Error(Node node, LmmShape shape)
    {
        var (expiry, _, forward, _) = node.Swaption.Exercises[0].Option;
        var vol = LmmModel.OnCaplets(node.Swaption, shape, node.Caplets).Vols[0];
        return double.IsFinite(vol.Value)
            ? 1e4 * (vol.In(VolBasis.Normal, forward, forward, expiry) - node.Vol)
            : double.NaN;
    }

    private Node Resolve(int index, SmileFit fit)
    {
        var terms = Swaption.Quoted(
            _market.Market.Rates.Index,
            _market.Market.Today,
            fit.Smile.Expiry,
            fit.Smile.Tenor
        );
        var swaption = _market.Resolve(terms);
        return new Node(index, terms, swaption, _market.CapletVols(swaption), fit.AtmNormalVol!.Value);
    }

    private double[] Values(double[] at) =>
        [
            .. LmmSettings.Shape.Select(
                (parameter, i) =>
                    _settings.FixedShape[i]
                    ?? (parameter.Usual * (Array.IndexOf(_free, i) is >= 0 and var j ? Math.Exp(at[j]) : 1))
            ),
        ];

    private LmmShape ShapeAt(double[] at)
    {
        var values = Values(at);
        return new LmmShape(_settings.Factors, values[0], values[1], values[2], values[3], values[4]);
    }

    private double[] Residuals(double[] at)
    {
        var shape = ShapeAt(at);
        return
        [
            .. _nodes.Select(node => Error(node, shape)),
            .. at.Select(log => Pull * Math.Sqrt(_nodes.Length) * log),
        ];
    }

    private double Loss(double[] at) => 0.5 * Residuals(at).Sum(error => error * error);

    private sealed record Node(int Index, Swaption Terms, LmmSwaption Swaption, double[] Caplets, double Vol);
}
