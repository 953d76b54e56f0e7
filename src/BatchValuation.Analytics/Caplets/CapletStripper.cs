using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Caplets;

/// <summary>A flat vol of a cap from spot. A null strike means at the money.</summary>
internal readonly record struct CapQuote(Tenor Maturity, double? Strike, Vol Vol);

/// <summary>A caplet of unit notional, reduced to what its price depends on.</summary>
internal readonly record struct Caplet(double Expiry, double Forward, double Annuity, Period Period);

/// <summary>The vol of the caplets that a quoted cap adds to the shorter ones.</summary>
/// <param name="Caplets">All the caplets of that cap.</param>
internal readonly record struct CapletStep(Vol Vol, CapQuote Quote, double Strike, Caplet[] Caplets)
{
    public double Until => Caplets[^1].Expiry;
}

/// <summary>Caplet vols that are constant up to each expiry. The last one continues.</summary>
internal sealed record CapletVols(double? Strike, CapletStep[] Steps)
{
    public Vol At(double expiry) => Steps[StepAt(expiry)].Vol;

    public int StepAt(double expiry)
    {
        var i = 0;
        while (i < Steps.Length - 1 && Steps[i].Until < expiry)
            i++;
        return i;
    }
}

/// <summary>Turns flat cap vols into caplet vols, one maturity after another (Ivarsson, 2020).</summary>
internal sealed class CapletStripper(Rates rates)
{
    private readonly Dictionary<Tenor, Caplet[]> _caps = [];

    public List<(CapQuote Quote, string Reason)> LeftOut { get; } = [];

    public static double AtmStrike(Caplet[] caplets) =>
        caplets.Sum(c => c.Annuity * c.Forward) / caplets.Sum(c => c.Annuity);

    /// <summary>
    /// A quoted cap runs from spot. On a term rate it leaves out the first caplet, which fixes today.
    /// </summary>
    public Caplet[] Caplets(Tenor maturity)
    {
        if (_caps.TryGetValue(maturity, out var known))
            return known;
        var (index, spot) = (rates.Index, rates.Index.Spot(rates.Today));
        var leg = new LegTerms(index, spot, maturity.After(spot)).CapletLeg();
        return _caps[maturity] = [
            .. leg
                .Periods.Skip(index.IsOvernight ? 0 : 1)
                .Select(p => new Caplet(
                    CapFloor.VarianceTime(index, p, rates.Today),
                    leg.Coupon.Rate(p, rates),
                    rates.Annuity(p),
                    p
                )),
        ];
    }

    /// <summary>
    /// Strips the quotes of one strike, or the ATM ones. A quote that cannot be met is left out, and the rest go on.
    /// </summary>
    public CapletVols Strip(double? strike, IEnumerable<CapQuote> quotes)
    {
        var vols = new CapletVols(strike, []);
        foreach (var quote in quotes.OrderBy(q => q.Maturity))
        {
            var caplets = Caplets(quote.Maturity);
            try
            {
                var capStrike = strike ?? AtmStrike(caplets);
                vols = vols with
                {
                    Steps =
                    [
                        .. vols.Steps,
                        new CapletStep(NextVol(vols, quote, capStrike, caplets), quote, capStrike, caplets),
                    ],
                };
            }
            catch (ValuationException e)
            {
                LeftOut.Add((quote, e.Message));
            }
        }

        return vols;
    }

    // Works on time values alone, so that a deep in-the-money caplet's intrinsic value does not swamp them.
    private static Vol NextVol(CapletVols earlier, CapQuote quote, double strike, Caplet[] caplets)
    {
        var until = earlier.Steps.Length == 0 ? 0 : earlier.Steps[^1].Until;
        var added = Array.FindAll(caplets, c => c.Expiry > until);
        if (added.Length == 0)
            throw new ValuationException("it holds no caplet beyond those of the shorter caps");

        var flat = added.Sum(c => Value(c, quote.Vol));
        var excess = caplets
            .Where(c => c.Expiry <= until)
            .Sum(c => Value(c, quote.Vol) - Value(c, earlier.At(c.Expiry)));
        if (excess == 0)
            return quote.Vol;
        var target = flat + excess;
        if (target <= 0)
            throw new ValuationException("it implies a negative forward variance");

        // The root of the price is nearer to linear in the vol when the strike is far out.
        var multiple = Roots.Between(Error, 0.5, 2)
            ?? Roots.Between(Error, 0, 100)
            ?? throw new ValuationException("no caplet vol is high enough to meet it");
        return quote.Vol with { Value = multiple * quote.Vol.Value };

        double Value(Caplet caplet, Vol vol) => caplet.Annuity * vol.TimeValue(caplet.Forward, strike, caplet.Expiry);

        double Error(double times) =>
            Math.Sqrt(added.Sum(c => Value(c, quote.Vol with { Value = times * quote.Vol.Value })) / target) - 1;
    }
}
