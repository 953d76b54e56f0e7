namespace BatchValuation.Analytics.Volatility;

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

    /// <param name="name">Such as "EUR-EURIBOR-6M swaption", for messages.</param>
    public SabrCube(string name, SabrSettings settings, IEnumerable<SmileFit> fits)
    {
        (_name, Settings, _nodes) = (name, settings, [.. fits]);
        var smiles = Array.ConvertAll(_nodes, node => node.Smile);
        _quoted = new CubeGrid(smiles, i => smiles[i].Quotes.Length > 0);
        _atm = new CubeGrid(smiles, i => _nodes[i].AtmNormalVol is not null);
        _fitted = new CubeGrid(smiles, i => _nodes[i].Status == FitStatus.Fitted);
        _atmVols = Array.ConvertAll(_nodes, node => node.AtmNormalVol ?? double.NaN);
        _betas = Array.ConvertAll(_nodes, node => node.Parameters?.Beta ?? settings.Beta);
        _rhos = Array.ConvertAll(_nodes, node => node.Parameters?.Rho ?? 0);
        _nus = Array.ConvertAll(_nodes, node => node.Parameters?.Nu ?? 0);
        for (var i = 0; i < _nodes.Length; i++)
        {
            if (_nodes[i].Status != FitStatus.Fitted)
                _nodes[i] = Borrow(i);
        }
    }

    public SabrSettings Settings { get; }

    public IReadOnlyList<SmileFit> Nodes => _nodes;

    /// <summary>False when no node was fitted, so that nu is zero everywhere.</summary>
    public bool HasSmile => !_fitted.IsEmpty;

    SabrCube IVolSurface.Cube => this;

    public static SabrCube Calibrate(string name, SabrSettings settings, IEnumerable<Smile> smiles) =>
        new(name, settings, smiles.Select(smile => SmileFit.Of(smile, settings)));

    public double AtmVol(in OptionPoint option, VolBasis basis) =>
        Vol.Normal(Locate(option).Vol(_atmVols)).In(basis, option.Forward, option.Forward, option.Expiry);

    /// <summary>Each node is read at the option's distance from its own forward.</summary>
    public double QuotedVol(in OptionPoint option, VolBasis basis)
    {
        var offset = option.Strike - option.Forward;
        return LocateQuotes(option).Vol(i => _nodes[i].Smile.At(offset, basis));
    }

    public SabrParameters Parameters(in OptionPoint option) => Solve(Point(Locate(option)), option.Forward, option.Expiry);

    public Vol SabrVol(in OptionPoint option) =>
        new(Settings.Basis, Sabr.Vol(Settings.Formula, Parameters(option), option.Forward, option.Strike, option.Expiry));

    /// <summary>Among the nodes that have an ATM vol.</summary>
    public Stencil Locate(in OptionPoint option) => _atm.IsEmpty ? throw NoNodes() : _atm.Locate(option.Expiry, option.Tenor);

    /// <summary>Among the nodes that have quotes.</summary>
    public Stencil LocateQuotes(in OptionPoint option) => _quoted.IsEmpty ? throw NoNodes() : _quoted.Locate(option.Expiry, option.Tenor);

    /// <summary>The fitted nodes from which a node borrows its shape; null if it has its own, or there are none.</summary>
    public Stencil? Lenders(int node) =>
        HasSmile && _nodes[node].Status != FitStatus.Fitted ? _fitted.Locate(_nodes[node].Smile.ExpiryYears, _nodes[node].Smile.Tenor.Years) : null;

    public SabrPoint Point(in Stencil stencil) => new(stencil.Vol(_atmVols), stencil.Linear(_betas), stencil.Linear(_rhos), stencil.Linear(_nus));

    /// <summary>Finds the alpha that returns the point's ATM vol.</summary>
    public SabrParameters Solve(SabrPoint point, double forward, double expiry)
    {
        var (atmNormalVol, beta, rho, nu) = point;
        var atm = new SabrStrike(Settings.Formula, beta, Settings.Shift, forward, forward, expiry);
        var alpha = atm.AlphaFor(Vol.Normal(atmNormalVol).In(Settings.Basis, forward, forward, expiry), rho, nu);
        return alpha > 0
            ? new SabrParameters(alpha, beta, rho, nu, Settings.Shift)
            : throw new ValuationException($"no alpha returns the ATM vol at expiry {expiry:0.##} years with rho {rho:0.###} and nu {nu:0.###}");
    }

    private ValuationException NoNodes() => new($"no {_name} smile could be calibrated");

    private SmileFit Borrow(int i)
    {
        var (node, smile) = (_nodes[i], _nodes[i].Smile);
        if (node.AtmNormalVol is not { } atm)
            return node.Noting("smile-failed", "it is left out of the cube");
        if (Lenders(i) is { } lenders)
            (_, _betas[i], _rhos[i], _nus[i]) = Point(lenders);

        var source = HasSmile ? "rho and nu are borrowed from the fitted smiles" : "nu is 0, with no smile to borrow from";
        if (node.Status == FitStatus.Failed)
            return node.Noting("smile-failed", $"its ATM quote is used; {source}");
        try
        {
            return node.With(Solve(new SabrPoint(atm, _betas[i], _rhos[i], _nus[i]), smile.Forward, smile.ExpiryYears))
                .Noting("smile-borrowed", $"fewer than {SmileFit.FewestQuotes} quotes: {source}");
        }
        catch (ValuationException e)
        {
            return (node with { Status = FitStatus.Failed }).Noting("smile-failed", $"{e.Message}; its ATM quote is used; {source}");
        }
    }
}
