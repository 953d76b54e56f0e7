using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Caplets;

/// <summary>Stripped caplet vols, and a SABR smile for each caplet of the longest quoted cap.</summary>
internal sealed class CapletSurface : IVolSurface
{
    private readonly DateOnly _spot;
    private readonly Tenor _tenor;
    private readonly Lazy<AtmCapResiduals> _atmResiduals;

    /// <param name="fit">Fits a smile, where the settings alone do not say how.</param>
    public CapletSurface(
        Rates rates,
        SabrSettings settings,
        IReadOnlyCollection<CapQuote> quotes,
        Func<Smile, SmileFit>? fit = null
    )
    {
        if (quotes.Count == 0)
            throw new ValuationException($"there are no {rates.Index.Name} cap quotes");
        var stripper = new CapletStripper(rates);
        var strips = quotes
            .GroupBy(q => q.Strike)
            .OrderBy(g => g.Key)
            .Select(g => stripper.Strip(g.Key, g))
            .Where(strip => strip.Steps.Length > 0)
            .ToArray();
        LeftOut = stripper.LeftOut;
        if (strips.Length == 0)
            throw new ValuationException($"no {rates.Index.Name} cap quote could be stripped: {LeftOut[0].Reason}");
        Atm = Array.Find(strips, strip => strip.Strike is null);
        ByStrike = Array.FindAll(strips, strip => strip.Strike is not null);

        (_spot, _tenor) = (rates.Index.Spot(rates.Today), Tenor.FromMonths(rates.Index.Caplet.Months));
        Maturities = [.. quotes.Select(q => q.Maturity).Distinct().Order()];
        Caplets = stripper.Caplets(Maturities[^1]);
        var (name, smiles) = (
            $"{rates.Index.Name} caplet",
            Caplets.Select(c => SmileOf(c, Quotes(c.Expiry), Atm?.At(c.Expiry)))
        );
        Cube = fit is null
            ? SabrCube.Calibrate(name, settings, smiles)
            : new SabrCube(name, settings, smiles.Select(fit));
        Residuals = new Residuals(Cube, byOffset: false);
        Quoted = [.. quotes.Select(quote => (quote, stripper.Caplets(quote.Maturity)))];
        _atmResiduals = new(() => new AtmCapResiduals(this));
    }

    public CapletVols[] ByStrike { get; }

    public CapletVols? Atm { get; }

    public Tenor[] Maturities { get; }

    /// <summary>One for each node of the cube.</summary>
    public Caplet[] Caplets { get; }

    public SabrCube Cube { get; }

    public IReadOnlyList<(CapQuote Quote, string Reason)> LeftOut { get; }

    /// <summary>Every quote with its cap's caplets, those left out too.</summary>
    public (CapQuote Quote, Caplet[] Caplets)[] Quoted { get; }

    /// <summary>The residuals of the fixed-strike quotes.</summary>
    public Residuals Residuals { get; }

    public AtmCapResiduals AtmResiduals => _atmResiduals.Value;

    public double Residual(in OptionPoint option) => Residuals.At(option) + AtmResiduals.At(option);

    public OptionPoint OptionAt(in Caplet caplet, double strike) =>
        new(caplet.Expiry, _tenor.Years, caplet.Forward, strike);

    /// <summary>From the ATM caps, which it reprices; without any, from the fixed strikes around the forward.</summary>
    public double AtmVol(in OptionPoint option, VolBasis basis) =>
        Atm?.At(option.Expiry).In(basis, option.Forward, option.Forward, option.Expiry)
        ?? QuotedVol(option with { Strike = option.Forward }, basis);

    /// <summary>From the fixed-strike caps, which it reprices; without any, from the ATM caps.</summary>
    public double QuotedVol(in OptionPoint option, VolBasis basis) =>
        ByStrike.Length == 0
            ? AtmVol(option, basis)
            : Smile.Interpolate(Quotes(option.Expiry), basis, option.Forward, option.Strike, option.Expiry);

    public double[] QuotedStrikes(in OptionPoint option) =>
        ByStrike.Length == 0 ? [option.Forward] : Array.ConvertAll(ByStrike, strip => strip.Strike!.Value);

    public SmileQuote[] Quotes(double expiry) =>
        Array.ConvertAll(ByStrike, strip => new SmileQuote(strip.Strike!.Value, strip.At(expiry)));

    /// <summary>
    /// A caplet's smile. It is named by the months from spot to the caplet's start, so that a node keeps its name from
    /// day to day.
    /// </summary>
    public Smile SmileOf(Caplet caplet, SmileQuote[] points, Vol? fromAtmCaps)
    {
        var expiry = Tenor.FromMonths((int)Math.Round((caplet.Period.Start.DayNumber - _spot.DayNumber) * 12 / 365.25));
        return new Smile(
            expiry,
            _tenor,
            caplet.Expiry,
            caplet.Forward,
            points,
            SmileAtmVol(caplet, points, fromAtmCaps)
        );
    }

    // An ATM cap's strike is not its caplets' forward, so its stripped vols carry some of the smile. Fixed strikes on
    // both sides of the forward give a better ATM vol.
    private static Vol? SmileAtmVol(Caplet caplet, SmileQuote[] points, Vol? fromAtmCaps)
    {
        var bracketed = points.Length > 0 && points[0].Strike <= caplet.Forward && caplet.Forward <= points[^1].Strike;
        if (fromAtmCaps is not null && !(bracketed && points.Length >= SmileFit.FewestQuotes))
            return fromAtmCaps;
        if (!bracketed && points.Length is 0 or >= SmileFit.FewestQuotes)
            return null;
        return Vol.Normal(Smile.Interpolate(points, VolBasis.Normal, caplet.Forward, caplet.Forward, caplet.Expiry));
    }
}
