using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Cubes;

/// <summary>
/// SABR smiles by expiry and tenor. It interpolates the ATM normal vol, beta, rho and nu, and solves for alpha at the
/// option's own forward and expiry (Schlenkrich, 2018, Vanilla Option Models).
/// </summary>
internal sealed class SabrCube : IVolSurface
{
    private readonly string _name;
    private readonly SmileFit[] _nodes;
    private readonly CubeGrid _quoted;
    private readonly CubeGrid _atm;
    private readonly CubeGrid _fitted;
    private readonly double[] _atmVols;
    private readonly double[] _betas;
    private readonly double[] _rhos;
    private readonly double[] _nus;
    private readonly double[] _shifts;

    /// <param name="name">Such as "EUR-EURIBOR-6M swaption", for messages.</param>
    public SabrCube(string name, SabrSettings settings, IEnumerable<SmileFit> fits)
    {
        (_name, Settings, _nodes) = (name, settings, [.. fits]);
        var smiles = Array.ConvertAll(_nodes, node => node.Smile);
        _quoted = new CubeGrid(smiles, i => smiles[i].Quotes.Length > 0);
        _atm = new CubeGrid(smiles, i => _nodes[i].AtmNormalVol is not null);
        _fitted = new CubeGrid(smiles, i => _nodes[i].Status == FitStatus.Fitted);
        _atmVols = Array.ConvertAll(_nodes, node => node.AtmNormalVol ?? double.NaN);
        _betas = Array.ConvertAll(_nodes, node => node.Parameters?.Beta ?? node.Settings.Beta);
        _rhos = Array.ConvertAll(_nodes, node => node.Parameters?.Rho ?? 0);
        _nus = Array.ConvertAll(_nodes, node => node.Parameters?.Nu ?? 0);
        _shifts = Array.ConvertAll(_nodes, node => node.Settings.Shift);
        FitsBeta = Array.Exists(_nodes, node => node.Settings.BetaSource == BetaSource.Fit);

        Residuals = new Residuals(this, byOffset: true);

        // A node that is excluded as a whole reads the finished cube, so it comes last.
        foreach (
            var i in Enumerable
                .Range(0, _nodes.Length)
                .Where(i => _nodes[i].Status != FitStatus.Fitted)
                .OrderBy(i => smiles[i].IsExcluded)
        )
        {
            _nodes[i] = smiles[i].IsExcluded ? Interpolate(_nodes[i]) : Borrow(i);
        }
    }

    /// <summary>The market's settings. A node may override all but the formula.</summary>
    public SabrSettings Settings { get; }

    /// <summary>Whether some beta moves with the quotes.</summary>
    public bool FitsBeta { get; }

    public IReadOnlyList<SmileFit> Nodes => _nodes;

    /// <summary>False when no node was fitted, so that nu is zero everywhere.</summary>
    public bool HasSmile => !_fitted.IsEmpty;

    public Residuals Residuals { get; }

    /// <summary>Null when no node has an ATM vol.</summary>
    public CubeExtent? Extent => _atm.Extent;

    SabrCube IVolSurface.Cube => this;

    public static SabrCube Calibrate(string name, SabrSettings settings, IEnumerable<Smile> smiles) =>
        new(name, settings, smiles.Select(smile => SmileFit.Of(smile, settings.At(smile.Expiry, smile.Tenor))));

    public double AtmVol(in OptionPoint option, VolBasis basis) =>
        Vol.Normal(Locate(option).Vol(_atmVols)).In(basis, option.Forward, option.Forward, option.Expiry);

    /// <summary>Each node is read at the option's distance from its own forward.</summary>
    public double QuotedVol(in OptionPoint option, VolBasis basis)
    {
        var offset = option.Strike - option.Forward;
        return LocateQuotes(option).Vol(i => _nodes[i].Smile.At(offset, basis));
    }

    public double[] QuotedStrikes(in OptionPoint option) =>
        _nodes[QuotedAround(option)[0]].Smile.StrikesAround(option.Forward);

    /// <summary>
    /// The nodes whose quotes an option reads: those with the most quotes first, and among them the nearest.
    /// </summary>
    public int[] QuotedAround(in OptionPoint option)
    {
        var corners = new Corner[4];
        LocateQuotes(option).Corners(_ => 1, corners);
        return
        [
            .. corners
                .Where(c => c.LinearWeight > 0)
                .OrderByDescending(c => (_nodes[c.Node].Smile.Quotes.Length, c.LinearWeight))
                .Select(c => c.Node),
        ];
    }

    public double Residual(in OptionPoint option) => Residuals.At(option);

    public SabrParameters Parameters(in OptionPoint option) =>
        Solve(Point(Locate(option)), option.Forward, option.Expiry);

    public Vol SabrVol(in OptionPoint option) => SabrVol(option, Parameters(option));

    public Vol SabrVol(in OptionPoint option, SabrParameters parameters) =>
        new(
            Settings.Formula.Basis(parameters.Shift),
            Sabr.Vol(Settings.Formula, parameters, option.Forward, option.Strike, option.Expiry)
        );

    /// <summary>The nodes around an option, among those that have an ATM vol.</summary>
    public Stencil Locate(in OptionPoint option) =>
        _atm.IsEmpty ? throw NoNodes() : _atm.Locate(option.Expiry, option.Tenor);

    /// <summary>The nodes around an option, among those that have quotes.</summary>
    public Stencil LocateQuotes(in OptionPoint option) =>
        _quoted.IsEmpty ? throw NoNodes() : _quoted.Locate(option.Expiry, option.Tenor);

    /// <summary>
    /// The fitted nodes from which a node borrows its shape; null if it has its own, or there are none.
    /// </summary>
    public Stencil? FittedNeighbours(int node) =>
        HasSmile && _nodes[node].Status != FitStatus.Fitted
            ? _fitted.Locate(_nodes[node].Smile.ExpiryYears, _nodes[node].Smile.Tenor.Years)
            : null;

    /// <summary>A node's values for the interpolation. Its ATM vol is NaN if it is left out.</summary>
    public SabrPoint Point(int node) => new(_atmVols[node], _betas[node], _rhos[node], _nus[node]);

    public SabrPoint Point(in Stencil stencil) =>
        new(stencil.Vol(_atmVols), stencil.Linear(_betas), stencil.Linear(_rhos), stencil.Linear(_nus))
        {
            Shift = stencil.Linear(_shifts),
        };

    /// <summary>Finds the alpha that returns the point's ATM vol.</summary>
    public SabrParameters Solve(SabrPoint point, double forward, double expiry)
    {
        var (atmNormalVol, beta, rho, nu) = point;
        var vol = Vol.Normal(atmNormalVol).In(Settings.Formula.Basis(point.Shift), forward, forward, expiry);
        return Sabr.Pinned(Settings.Formula, new SabrParameters(0, beta, rho, nu, point.Shift), forward, expiry, vol);
    }

    private ValuationException NoNodes() => new($"no {_name} smile could be calibrated");

    private SmileFit Interpolate(SmileFit node)
    {
        var smile = node.Smile;
        try
        {
            var point = Point(
                Locate(new OptionPoint(smile.ExpiryYears, smile.Tenor.Years, smile.Forward, smile.Forward))
            );
            return (node with { Settings = node.Settings with { Shift = point.Shift } }).With(
                Solve(point, smile.Forward, smile.ExpiryYears)
            );
        }
        catch (ValuationException e)
        {
            return (node with { Status = FitStatus.Failed }).Noting(
                WarningCode.SmileFailed,
                $"{e.Message}; it is left out of the cube"
            );
        }
    }

    private SmileFit Borrow(int i)
    {
        var (node, smile) = (_nodes[i], _nodes[i].Smile);
        if (node.AtmNormalVol is not { } atm)
            return node.Noting(WarningCode.SmileFailed, "it is left out of the cube");
        if (FittedNeighbours(i) is { } neighbours)
        {
            (_, var beta, _rhos[i], _nus[i]) = Point(neighbours);
            _betas[i] = node.Settings.BetaSource == BetaSource.Fit ? beta : _betas[i];
        }

        var source = HasSmile
            ? "rho and nu are borrowed from the fitted smiles"
            : "nu is 0, with no smile to borrow from";
        if (node.Status == FitStatus.Failed)
            return node.Noting(WarningCode.SmileFailed, $"its ATM quote is used; {source}");
        try
        {
            return node.With(
                    Solve(
                        new SabrPoint(atm, _betas[i], _rhos[i], _nus[i]) { Shift = _shifts[i] },
                        smile.Forward,
                        smile.ExpiryYears
                    )
                )
                .Noting(WarningCode.SmileBorrowed, $"fewer than {node.Settings.FewestQuotes} quotes: {source}");
        }
        catch (ValuationException e)
        {
            return (node with { Status = FitStatus.Failed }).Noting(
                WarningCode.SmileFailed,
                $"{e.Message}; its ATM quote is used; {source}"
            );
        }
    }
}
