using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

internal enum FitStatus
{
    Fitted,

    /// <summary>
    /// Too few quotes: rho and nu are borrowed, and so is the ATM vol if all its quotes are excluded.
    /// </summary>
    Interpolated,
    Failed,
}

/// <summary>One quote beside the model, both in the formula's own basis.</summary>
/// <param name="Counts">It is neither excluded nor of zero weight.</param>
internal readonly record struct QuoteFit(double Strike, double MarketVol, double ModelVol, bool Counts = true)
{
    public double Error => ModelVol - MarketVol;
}

/// <summary>The result of calibrating one smile.</summary>
/// <param name="Settings">The settings at this node.</param>
internal sealed record SmileFit(Smile Smile, SabrSettings Settings, FitStatus Status)
{
    public const int FewestQuotes = 3;

    // Far out of the money a vega all but vanishes, which would leave a short expiry's wings undetermined.
    private const double LeastVegaWeight = 1e-6;

    // A shifted strike below this share of the shifted forward is near the floor.
    private const double FloorShare = 0.075;

    /// <summary>A node without an ATM vol is left out of the cube.</summary>
    public double? AtmNormalVol { get; init; }

    public SabrParameters? Parameters { get; init; }

    /// <summary>By rising strike, the excluded ones too.</summary>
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
            if (smile.Quotes.Count(quote => Counts(quote, smile, settings)) >= settings.FewestQuotes)
                return Fit(smile, settings);
            if (atmQuote is null && !smile.IsExcluded)
                throw new ValuationException($"it has fewer than {settings.FewestQuotes} quotes and none at the money");
            return new SmileFit(smile, settings, FitStatus.Interpolated) { AtmNormalVol = atmQuote };
        }
        catch (ValuationException e)
        {
            return new SmileFit(smile, settings, FitStatus.Failed) { AtmNormalVol = atmQuote }.Noting(
                WarningCode.SmileFailed,
                e.Message
            );
        }
    }

    /// <summary>The model's vol in the formula's own basis; null where there is none.</summary>
    public double? VolAt(double strike) => Defined(() => Curve()?.Vol(strike));

    /// <summary>The model's density of the rate at expiry, which can be negative; null where there is none.</summary>
    public double? DensityAt(double strike) => Defined(() => Curve()?.Density(strike));

    /// <summary>Worked out on each call, as only a stored market needs it. The PDE has none.</summary>
    public (double? Below, double? Above) NegativeDensity() =>
        Settings.Formula != SabrFormula.Pde ? Curve()?.NegativeDensity() ?? default : default;

    /// <summary>The node's fit to slightly moved quotes. It stays on the same optimum, for derivatives.</summary>
    public SabrPoint Refit(Smile moved)
    {
        if (Status != FitStatus.Fitted)
        {
            return new SabrPoint(
                moved.AtmVol!.Value.In(VolBasis.Normal, moved.Forward, moved.Forward, moved.ExpiryYears),
                0,
                0,
                0
            );
        }
        var fit = Fit(moved with { Excluded = [] }, Settings, Parameters);
        return new SabrPoint(
            fit.AtmNormalVol!.Value,
            fit.Parameters!.Value.Beta,
            fit.Parameters.Value.Rho,
            fit.Parameters.Value.Nu
        );
    }

    public SmileFit Noting(WarningCode code, string message) => Noting(new Notice(code, message));

    public SmileFit Noting(Notice notice) => this with { Notices = [.. Notices, notice] };

    /// <summary>The same node with these parameters, and each quote set against them.</summary>
    public SmileFit With(SabrParameters parameters) =>
        With(
            parameters,
            SmileCurve.Of(Settings.Formula, parameters, Smile.Forward, Smile.ExpiryYears),
            Smile.Vols(Settings.Basis)
        );

    private static double? Defined(Func<double?> value)
    {
        try
        {
            return value();
        }
        catch (ValuationException)
        {
            return null;
        }
    }

    // A pinned quote counts whatever its weight.
    private static bool Counts(SmileQuote quote, Smile smile, SabrSettings settings) =>
        quote.Weight > 0
        || settings.Weights != QuoteWeights.Column
        || (settings.Method == SabrMethod.PinAtm && smile.IsAtTheMoney(quote.Strike));

    private static SmileFit Fit(Smile smile, SabrSettings settings, SabrParameters? start = null)
    {
        var (forward, expiry) = (smile.Forward, smile.ExpiryYears);
        var node = new SmileFit(smile, settings, FitStatus.Fitted);
        if (settings.Method == SabrMethod.PinAtm && smile.AtmVol is null)
        {
            var cause = Array.Exists(smile.Excluded, quote => smile.IsAtTheMoney(quote.Strike))
                ? "the ATM quote is excluded"
                : "no quote lies at the money";
            node = (node with { Settings = settings with { Method = SabrMethod.Free } }).Noting(
                WarningCode.NoAtmQuote,
                $"{cause}, so alpha was fitted freely"
            );
        }

        var vols = smile.Vols(settings.Basis);
        var pinned =
            node.Settings.Method == SabrMethod.PinAtm
                ? smile.AtmVol?.In(settings.Basis, forward, forward, expiry)
                : null;
        var target = new FitTarget(
            forward,
            expiry,
            settings.Shift,
            Array.ConvertAll(smile.Quotes, q => q.Strike),
            vols,
            Weights(smile, settings, vols),
            pinned
        );
        var fit =
            settings.BetaSource == BetaSource.Fit
                ? new BetaFitter(settings.Formula, target).Fit(start)
                : SabrFitter.Fit(settings.Formula, settings.Beta, target, start);

        var curve = SmileCurve.Of(settings.Formula, fit.Parameters, forward, expiry);
        return node.With(fit.Parameters, curve, vols) with
        {
            AtmNormalVol = new Vol(settings.Basis, curve.Vol(forward)).In(VolBasis.Normal, forward, forward, expiry),
            Iterations = fit.Iterations,
        };
    }

    // Near its floor a Black vol soars while saying next to nothing about any price, and the expansions fail.
    private static double NearFloor(Smile smile, double strike, double shift) =>
        (strike + shift) / (smile.Forward + shift) is > 0 and < FloorShare and var share
            ? Math.Pow(share / FloorShare, 3)
            : 1;

    // Scaled so that the largest weight is 1.
    private static double[] Weights(Smile smile, SabrSettings settings, double[] vols)
    {
        var (weights, most) = (new double[vols.Length], double.Epsilon);
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = settings.Weights switch
            {
                QuoteWeights.Column => smile.Quotes[i].Weight,
                QuoteWeights.Vega => Vega(smile.Quotes[i].Strike, vols[i]),
                _ => 1,
            };
            weights[i] *= settings.Basis.IsLognormal ? NearFloor(smile, smile.Quotes[i].Strike, settings.Shift) : 1;
            most = Math.Max(most, weights[i]);
        }

        for (var i = 0; i < weights.Length; i++)
            weights[i] = Math.Max(weights[i] / most, settings.Weights == QuoteWeights.Vega ? LeastVegaWeight : 0);
        return weights;

        double Vega(double strike, double vol)
        {
            var deviation = vol * Math.Sqrt(smile.ExpiryYears);
            return Normal.Density(
                settings.Basis.IsLognormal
                    ? (Math.Log((smile.Forward + settings.Shift) / (strike + settings.Shift)) / deviation)
                        + (0.5 * deviation)
                    : (smile.Forward - strike) / deviation
            );
        }
    }

    private SmileCurve? Curve() =>
        Parameters is { } parameters
            ? SmileCurve.Of(Settings.Formula, parameters, Smile.Forward, Smile.ExpiryYears)
            : null;

    private SmileFit With(SabrParameters parameters, SmileCurve curve, double[] vols)
    {
        var quotes = new QuoteFit[vols.Length];
        for (var i = 0; i < quotes.Length; i++)
        {
            quotes[i] = new QuoteFit(
                Smile.Quotes[i].Strike,
                vols[i],
                curve.Vol(Smile.Quotes[i].Strike),
                Counts(Smile.Quotes[i], Smile, Settings)
            );
        }
        return this with
        {
            Parameters = parameters,
            Quotes =
                Smile.Excluded.Length == 0 ? quotes : [.. quotes.Concat(ExcludedFits(curve)).OrderBy(q => q.Strike)],
        };
    }

    // An excluded quote that has no vol in the formula's basis must not fail the node. Its warning still names it.
    private IEnumerable<QuoteFit> ExcludedFits(SmileCurve curve) =>
        from quote in Smile.Excluded
        let market = Defined(() => quote.Vol.In(Settings.Basis, Smile.Forward, quote.Strike, Smile.ExpiryYears))
        let model = Defined(() => curve.Vol(quote.Strike))
        where market + model is not null
        select new QuoteFit(quote.Strike, market!.Value, model!.Value, Counts: false);
}
