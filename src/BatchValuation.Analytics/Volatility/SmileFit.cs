namespace BatchValuation.Analytics.Volatility;

internal enum FitStatus
{
    Fitted,

    /// <summary>Too few quotes: the ATM vol is the node's own, and rho and nu are borrowed.</summary>
    Interpolated,
    Failed,
}

/// <summary>One quote beside the model, both in the formula's own basis.</summary>
internal readonly record struct QuoteFit(double Strike, double MarketVol, double ModelVol)
{
    public double Error => ModelVol - MarketVol;
}

/// <summary>What became of one smile.</summary>
internal sealed record SmileFit(Smile Smile, SabrSettings Settings, FitStatus Status)
{
    public const int FewestQuotes = 3;

    /// <summary>The node's contribution to the cube. A node without one is left out of it.</summary>
    public double? AtmNormalVol { get; init; }

    public SabrParameters? Parameters { get; init; }

    public QuoteFit[] Quotes { get; init; } = [];

    public int? Iterations { get; init; }

    public Notice[] Notices { get; init; } = [];

    /// <summary>Fits one smile on its own. A node that is not fitted still has to borrow its parameters.</summary>
    public static SmileFit Of(Smile smile, SabrSettings settings)
    {
        var (forward, expiry) = (smile.Forward, smile.ExpiryYears);
        double? atmQuote = null;
        try
        {
            atmQuote = smile.AtmVol?.In(VolBasis.Normal, forward, forward, expiry);
            if (smile.Quotes.Length >= FewestQuotes)
                return Fit(smile, settings);
            if (atmQuote is null)
                throw new ValuationException($"it has fewer than {FewestQuotes} quotes and none at the money");
            return new SmileFit(smile, settings, FitStatus.Interpolated) { AtmNormalVol = atmQuote };
        }
        catch (ValuationException e)
        {
            return new SmileFit(smile, settings, FitStatus.Failed) { AtmNormalVol = atmQuote }.Noting("smile-failed", e.Message);
        }
    }

    /// <summary>What the node gives the cube when its quotes move a little. It stays on the same optimum, for derivatives.</summary>
    public SabrPoint Refit(Smile moved)
    {
        if (Status != FitStatus.Fitted)
            return new SabrPoint(moved.AtmVol!.Value.In(VolBasis.Normal, moved.Forward, moved.Forward, moved.ExpiryYears), 0, 0, 0);
        var fit = Fit(moved, Settings, Parameters);
        return new SabrPoint(fit.AtmNormalVol!.Value, fit.Parameters!.Value.Beta, fit.Parameters.Value.Rho, fit.Parameters.Value.Nu);
    }

    public SmileFit Noting(string code, string message) => this with { Notices = [.. Notices, new Notice(code, message)] };

    /// <summary>The same node with these parameters, and each quote set against them.</summary>
    public SmileFit With(SabrParameters parameters) => this with
    {
        Parameters = parameters,
        Quotes = Array.ConvertAll(Smile.Quotes, quote => new QuoteFit(
            quote.Strike,
            quote.Vol.In(Settings.Basis, Smile.Forward, quote.Strike, Smile.ExpiryYears),
            Sabr.Vol(Settings.Formula, parameters, Smile.Forward, quote.Strike, Smile.ExpiryYears))),
    };

    private static SmileFit Fit(Smile smile, SabrSettings settings, SabrParameters? start = null)
    {
        var (forward, expiry) = (smile.Forward, smile.ExpiryYears);
        var node = new SmileFit(smile, settings, FitStatus.Fitted);
        if (settings.Method == SabrMethod.PinAtm && smile.AtmVol is null)
        {
            node = (node with { Settings = settings with { Method = SabrMethod.Free } })
                .Noting("no-atm-quote", "no quote lies at the money, so alpha was fitted freely");
        }

        var strikes = Array.ConvertAll(smile.Quotes, q => q.Strike);
        var vols = Array.ConvertAll(smile.Quotes, q => q.Vol.In(settings.Basis, forward, q.Strike, expiry));
        var pinned = node.Settings.Method == SabrMethod.PinAtm ? smile.AtmVol?.In(settings.Basis, forward, forward, expiry) : null;
        var fit = SabrFitter.Fit(settings, forward, expiry, strikes, vols, pinned, start);

        var atm = Sabr.Vol(settings.Formula, fit.Parameters, forward, forward, expiry);
        return node.With(fit.Parameters) with
        {
            AtmNormalVol = new Vol(settings.Basis, atm).In(VolBasis.Normal, forward, forward, expiry),
            Iterations = fit.Iterations,
        };
    }
}
