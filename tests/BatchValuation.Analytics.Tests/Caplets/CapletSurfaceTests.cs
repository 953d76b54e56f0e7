using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Caplets;

public class CapletSurfaceTests
{
    private static readonly CapQuote[] Icap = ReferenceDay.CapQuotes(
        Repository.Path("samples/eur-2020-01-16/cap-vols.csv")
    );

    [Theory]
    [InlineData(0)]
    [InlineData(0.04)]
    public void QuotedVol_SampleCaps_Reprice(double bump)
    {
        var curve = ReferenceDay
            .Curve(Repository.Path("samples/eur-2020-01-16/curves.csv"), "EUR-ECB-AAA", null, bump)
            .Curve;
        var rates = RatesOf(Euribor, curve, curve, Fixings.None);
        var surface = new CapletSurface(rates, NormalSabr, Icap);

        Assert.Equal(160, Icap.Length);
        Assert.True(surface.LeftOut.Count == 0, string.Join("\n", surface.LeftOut));
        AssertReprices(rates, surface, Icap);
        Assert.Equal(
            Enumerable.Range(1, 59).Select(i => Tenor.FromMonths(6 * i)),
            surface.Cube.Nodes.Select(node => node.Smile.Expiry)
        );
        Assert.All(surface.Cube.Nodes, node => Assert.Equal(FitStatus.Fitted, node.Status));
    }

    [Fact]
    public void QuotedVol_DeepInTheMoney_KeepsTheTimeValue()
    {
        var rates = Sloped(Euribor);
        CapQuote[] quotes = [Quote("1Y", -0.01, 0.002), Quote("2Y", -0.01, 0.0022), Quote("3Y", -0.01, 0.0023)];
        var surface = new CapletSurface(rates, NormalSabr, quotes);
        Assert.All(quotes, quote =>
        {
            var cap = QuotedCap(rates, quote);
            var floor = new CapFloor(cap.Leg, OptionType.Put, cap.Strike);
            var expected = PriceAt(quote.Vol, floor, rates).Npv;
            Assert.InRange(expected, 1e-200, 1e-20);
            Expect.Relative(
                expected,
                PriceBy(
                    new VolSource.Quotes(VolBasis.Normal),
                    floor,
                    WithoutVols(rates) with
                    {
                        Caplets = surface,
                    }
                ).Npv,
                1e-10
            );
        });
    }

    [Fact]
    public void LeftOut_NegativeForwardVariance_SparesTheRest()
    {
        CapQuote[] quotes =
        [
            Quote("2Y", 0.03, 0.01),
            Quote("3Y", 0.03, 0.002),
            Quote("5Y", 0.03, 0.009),
            Quote("3Y", 0.04, 0.01),
        ];
        var surface = new CapletSurface(Sloped(Euribor), NormalSabr, quotes);
        Assert.Equal((quotes[1], "it implies a negative forward variance"), surface.LeftOut.Single());
        AssertReprices(Sloped(Euribor), surface, quotes.Except([quotes[1]]));
    }

    [Fact]
    public void QuotedVol_LognormalQuotes_Reprice()
    {
        CapQuote[] quotes =
        [
            .. from strike in new[] { 0.01, 0.03, 0.05 }
            from years in new[] { 1, 2, 5, 10 }
            select new CapQuote(
                Tenor.FromMonths(12 * years),
                strike,
                new Vol(VolBasis.Lognormal(0.01), 0.3 - strike - (0.005 * years))
            ),
        ];
        AssertReprices(Sloped(Euribor), new CapletSurface(Sloped(Euribor), NormalSabr, quotes), quotes);
    }

    [Theory]
    [InlineData("USD-SOFR")]
    [InlineData("GBP-SONIA")]
    public void QuotedVol_CompoundedRates_RepriceWithTheirFirstCaplet(string index)
    {
        var rates = Sloped(IndexNamed(index));
        CapQuote[] quotes =
        [
            Quote("3M", 0.025, 0.006),
            Quote("1Y", 0.025, 0.008),
            Quote("5Y", 0.025, 0.01),
            Quote("5Y", null, 0.009),
        ];
        var surface = new CapletSurface(rates, NormalSabr, quotes);
        Assert.Equal(20, surface.Cube.Nodes.Count);
        AssertReprices(rates, surface, quotes);
    }

    [Fact]
    public void SabrVol_AtmCapsAlone_GiveAFlatSmile()
    {
        CapQuote[] quotes = [Quote("1Y", null, 0.006), Quote("3Y", null, 0.008)];
        var surface = new CapletSurface(Sloped(Euribor), NormalSabr, quotes);
        AssertReprices(Sloped(Euribor), surface, quotes);
        Assert.False(surface.Cube.HasSmile);
        Expect.Relative(0.006, surface.Cube.SabrVol(new OptionPoint(0.4, 0.5, 0.02, 0.05)).Value, 1e-14);
    }

    [Fact]
    public void Constructor_NothingToStrip_Fails()
    {
        Expect.Failure(
            () => new CapletSurface(Sloped(Euribor), NormalSabr, [Quote("6M", 0.02, 0.005)]),
            "EUR-EURIBOR-6M",
            "no caplet"
        );
        Expect.Failure(() => new CapletSurface(Sloped(Euribor), NormalSabr, []), "EUR-EURIBOR-6M");
    }

    private static CapQuote Quote(string maturity, double? strike, double vol) =>
        new(Tenor.Parse(maturity), strike, Vol.Normal(vol));

    private static CapFloor QuotedCap(Rates rates, CapQuote quote)
    {
        var spot = rates.Index.Spot(rates.Today);
        var leg = new LegTerms(rates.Index, spot, quote.Maturity.After(spot))
            .CapletLeg()
            .From(rates.Index.IsOvernight ? 0 : 1);
        var (floating, annuity) = leg.Value(rates);
        return new CapFloor(leg, OptionType.Call, quote.Strike ?? (floating / annuity));
    }

    private static void AssertReprices(Rates rates, CapletSurface surface, IEnumerable<CapQuote> quotes) =>
        Assert.All(quotes, quote =>
        {
            VolSource source = quote.Strike is null
                ? new VolSource.Atm(quote.Vol.Basis)
                : new VolSource.Quotes(quote.Vol.Basis);
            var cap = QuotedCap(rates, quote);
            Expect.Near(
                PriceAt(quote.Vol, cap, rates).Npv,
                PriceBy(source, cap, WithoutVols(rates) with { Caplets = surface }).Npv,
                1e-10
            );
        });
}
