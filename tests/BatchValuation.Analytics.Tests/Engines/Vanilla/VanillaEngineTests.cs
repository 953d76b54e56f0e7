using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Engines.Vanilla;

// Figures with many digits are from QuantLib 1.29, on the market of Given.Sloped and a notional of a million.
public class VanillaEngineTests
{
    private static readonly Vol Normal80 = Vol.Normal(0.008);

    [Theory]
    [InlineData(OptionType.Call, 24433.435359553572, 23088.87482291302)]
    [InlineData(OptionType.Put, 5979.305093750566, 4634.744557110016)]
    public void Price_SeasonedCapOrFloor_MatchesQuantLib(OptionType type, double bachelier, double black)
    {
        var cap = new CapFloor(Terms(Euribor, "2022-11-15", "2027-11-15"), type, 0.022);
        Expect.Near(bachelier, PriceAt(Normal80, cap, Sloped(Euribor)).Npv, 1e-7);
        Expect.Near(black, PriceAt(new Vol(VolBasis.Lognormal(0.01), 0.2), cap, Sloped(Euribor)).Npv, 1e-7);
    }

    // QuantLib's overnight coupons and Bachelier formula, at the variance times of Lyashenko and Mercurio (2019).
    [Fact]
    public void Price_SeasonedCompoundedCap_MatchesQuantLib() =>
        Expect.Near(
            9773.964553975597,
            PriceAt(
                Normal80,
                new CapFloor(Terms(Estr, "2024-01-31", "2026-01-31"), OptionType.Call, 0.022),
                Sloped(Estr)
            ).Npv,
            1e-7
        );

    // QuantLib's fair rate, annuity and Bachelier formula.
    [Fact]
    public void Price_OvernightSwaptionWithASpread_MatchesQuantLib()
    {
        var swaption = Swaption.On(
            new Swap(Terms(Estr, "2026-03-23", "2031-03-23"), Direction.Payer, 0.03, 0.001),
            Day("2026-03-19")
        );
        Expect.Near(23714.123543454323, PriceAt(Normal80, swaption, Sloped(Estr)).Npv, 1e-7);
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M")]
    [InlineData("USD-SOFR")]
    [InlineData("GBP-SONIA")]
    public void Price_CapMinusFloor_IsTheSwap(string name)
    {
        var (index, random) = (IndexNamed(name), new Random(10));
        var rates = Sloped(index);
        for (var i = 0; i < 200; i++)
        {
            var start = Today.AddDays(random.Next(-700, 700));
            var terms = new LegTerms(
                index,
                start,
                start.AddMonths(random.Next(30, 120)),
                1,
                random.Between(-0.05, 0.05)
            );
            var cap = new CapFloor(terms, OptionType.Call, random.Between(-0.005, 0.06));
            var swap = PayerOver(cap.Leg.Periods, cap.Strike, terms.Index);
            var vol = i % 2 == 0 ? Normal80 : new Vol(VolBasis.Lognormal(0.01), 0.25);
            var difference =
                PriceAt(vol, cap, rates).Npv
                - PriceAt(vol, new CapFloor(cap.Leg, OptionType.Put, cap.Strike), rates).Npv;
            Expect.Near(DiscountingEngine.Price(swap, rates).Npv, difference, 1e-14);
        }
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M")]
    [InlineData("USD-SOFR")]
    [InlineData("GBP-SONIA")]
    public void Price_PayerMinusReceiver_IsTheForwardSwap(string name)
    {
        var (index, random) = (IndexNamed(name), new Random(11));
        var quotes = new[] { (0.02, 0.009), (0.03, 0.008), (0.04, 0.0085) }.Select(q => new SmileQuote(
            q.Item1,
            Vol.Normal(q.Item2)
        ));
        var cube = SabrCube.Calibrate(
            name,
            NormalSabr,
            [Smile.From(Tenor.Parse("5Y"), Tenor.Parse("5Y"), 5, 0.03, quotes)]
        );
        var market = WithoutVols(Sloped(index)) with { Swaptions = cube };
        for (var i = 0; i < 200; i++)
        {
            var expiry = index.Calendar.Advance(Today, random.Next(0, 2500));
            var terms = new LegTerms(
                index,
                index.Spot(expiry),
                index.Spot(expiry).AddMonths(random.Next(6, 120)),
                1,
                random.Between(-0.05, 0.05)
            );
            var swap = new Swap(terms, Direction.Payer, random.Between(-0.005, 0.06), random.Between(-0.002, 0.002));
            var settlement = i % 2 == 0 ? Settlement.Physical : Settlement.CashPrice;
            Expect.Near(
                DiscountingEngine.Price(swap, market.Rates).Npv,
                Npv(Direction.Payer) - Npv(Direction.Receiver),
                1e-14
            );

            double Npv(Direction direction) =>
                PriceBy(
                    new VolSource.SabrSmile(),
                    Swaption.On(swap with { Direction = direction }, expiry, settlement: settlement),
                    market
                ).Npv;
        }
    }

    [Fact]
    public void Price_NormalVol_GivesTheSamePrice()
    {
        var (terms, rates) = (Terms(Euribor, "2025-03-21", "2030-03-21"), Sloped(Euribor));
        Product[] products =
        [
            new CapFloor(terms, OptionType.Put, 0.02),
            Swaption.On(new Swap(terms, Direction.Payer, 0.04), Day("2025-03-19")),
        ];
        Assert.All(products, product =>
        {
            var price = PriceAt(new Vol(VolBasis.Lognormal(0), 0.3), product, rates);
            Expect.Relative(price.Npv, PriceAt(Vol.Normal(price.NormalVol!.Value), product, rates).Npv, 1e-12);
        });
    }

    [Fact]
    public void Price_MissingVols_FailOnlyOptions()
    {
        var (terms, market) = (Terms(Euribor, "2025-03-21", "2030-03-21"), WithoutVols(Sloped(Euribor)));
        var (swap, sabr) = (new Swap(terms, Direction.Payer, 0.04), new VolSource.SabrSmile());
        Assert.Equal(DiscountingEngine.Price(swap, market.Rates).Npv, PriceBy(sabr, swap, market).Npv);
        Expect.Failure(() => PriceBy(sabr, Swaption.On(swap, Day("2025-03-19")), market), "no swaption vols");
        Expect.Failure(() => PriceBy(sabr, new CapFloor(terms, OptionType.Call, 0.02), market), "no cap vols");
    }

    [Fact]
    public void Refusal_Bermudan_IsRefused() =>
        Assert.NotNull(
            new VanillaEngine(new VolSource.SabrSmile()).Refusal(
                Swaption.On(
                    new Swap(Terms(Euribor, "2025-03-21", "2030-03-21"), Direction.Payer, 0.04),
                    Day("2025-03-19"),
                    ExerciseStyle.Bermudan
                )
            )
        );
}
