using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Volatility;

/// <summary>Stripped caplet vols, and a SABR smile for each caplet of the longest quoted cap.</summary>
internal sealed class CapletSurface : IVolSurface
{
    private readonly CapletVols[] _byStrike;
    private readonly CapletVols? _atm;

    public CapletSurface(Rates rates, SabrSettings settings, IReadOnlyCollection<CapQuote> quotes)
    {
        if (quotes.Count == 0)
            throw new ValuationException($"there are no {rates.Index.Name} cap quotes");
        var stripper = new CapletStripper(rates);
        var strips = quotes.GroupBy(q => q.Strike).OrderBy(g => g.Key).Select(g => stripper.Strip(g.Key, g))
            .Where(strip => strip.Steps.Length > 0).ToArray();
        LeftOut = stripper.LeftOut;
        if (strips.Length == 0)
            throw new ValuationException($"no {rates.Index.Name} cap quote could be stripped: {LeftOut[0].Reason}");
        _atm = Array.Find(strips, strip => strip.Strike is null);
        _byStrike = Array.FindAll(strips, strip => strip.Strike is not null);

        var (spot, tenor) = (rates.Index.Spot(rates.Today), Tenor.FromMonths(rates.Index.Caplet.Months));
        var smiles = stripper.Caplets(quotes.Max(q => q.Maturity)).Select(caplet =>
        {
            // Named by the months from spot to the caplet's start, so that a node keeps its name from day to day.
            var expiry = Tenor.FromMonths((int)Math.Round((caplet.Start.DayNumber - spot.DayNumber) * 12 / 365.25));
            var points = Quotes(caplet.Expiry);
            return new Smile(expiry, tenor, caplet.Expiry, caplet.Forward, points, SmileAtmVol(points, caplet));
        });
        Cube = SabrCube.Calibrate($"{rates.Index.Name} caplet", settings, smiles);
    }

    public SabrCube Cube { get; }

    public IReadOnlyList<(CapQuote Quote, string Reason)> LeftOut { get; }

    /// <summary>From the ATM caps, which it reprices; without any, from the fixed strikes around the forward.</summary>
    public double AtmVol(in OptionPoint option, VolBasis basis) =>
        _atm?.At(option.Expiry).In(basis, option.Forward, option.Forward, option.Expiry)
        ?? QuotedVol(option with { Strike = option.Forward }, basis);

    /// <summary>From the fixed-strike caps, which it reprices; without any, from the ATM caps.</summary>
    public double QuotedVol(in OptionPoint option, VolBasis basis) =>
        _byStrike.Length == 0 ? AtmVol(option, basis) : Smile.Interpolate(Quotes(option.Expiry), basis, option.Forward, option.Strike, option.Expiry);

    private SmileQuote[] Quotes(double expiry) =>
        Array.ConvertAll(_byStrike, strip => new SmileQuote(strip.Strike!.Value, strip.At(expiry)));

    // An ATM cap's strike is not its caplets' forward, so its stripped vols carry some of the smile. Fixed strikes on
    // both sides of the forward are the better witness.
    private Vol? SmileAtmVol(SmileQuote[] points, Caplet caplet)
    {
        var bracketed = points.Length > 0 && points[0].Strike <= caplet.Forward && caplet.Forward <= points[^1].Strike;
        if (_atm is not null && !(bracketed && points.Length >= SmileFit.FewestQuotes))
            return _atm.At(caplet.Expiry);
        if (!bracketed && points.Length is 0 or >= SmileFit.FewestQuotes)
            return null;
        return Vol.Normal(Smile.Interpolate(points, VolBasis.Normal, caplet.Forward, caplet.Forward, caplet.Expiry));
    }
}
