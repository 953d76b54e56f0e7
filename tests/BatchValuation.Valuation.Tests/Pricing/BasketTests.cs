using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Pricing;

/// <summary>Swaptions on swaps that the cube does not quote.</summary>
public class BasketTests
{
    private const double BasisPoint = 100;
    private const string Engines = """
        { "Engines": {
            "residuals": { "Model": "sabr", "Residuals": true }, "pde": { "Model": "sabr", "Method": "pde" },
            "local-vol": { "Model": "local-vol" }, "black": { "Model": "black", "Vol": "quotes", "Shift": 0.03 },
            "lmm": { "Model": "lmm" }, "constant": { "Model": "hull-white", "Method": "jamshidian", "Volatility": "constant" } },
          "Risk": { "Sensitivities": false } }
        """;

    private static readonly Trade Bullet = Day.Swaption("T");

    [Theory]
    [InlineData("sabr", 60)]
    [InlineData("residuals", 30)]
    [InlineData("atm", 30)]
    [InlineData("quoted", 30)]
    [InlineData("black", 30)]
    [InlineData("pde", 4)]
    [InlineData("local-vol", 6)]
    [InlineData("lmm", 6)]
    [InlineData("constant", 10)]
    public void RandomBooks_KeepTheBoundsParityAndMonotonicity(string engine, int books)
    {
        var random = new Random(books);
        var pricers = Generated((ulong)books, Engines).Day().Pricers;
        for (var book = 0; book < books; book++)
        {
            var (wait, length, strike) = (random.Next(1, 9), random.Next(2, 9), 0.005 + (0.04 * random.NextDouble()));
            var expiry = Calendars.Target.Following(Day.Today.AddDays(random.Next(60, 3000)));
            var start = Calendars.Target.Advance(expiry, 2);
            var spot = Bullet with
            {
                Expiry = expiry,
                Start = start,
                Strike = strike,
                Engine = engine,
                Direction = book % 2 == 0 ? Direction.Payer : Direction.Receiver,
            };
            var (midcurve, amortiser) = (
                Ending(wait + length) with
                {
                    Start = start.AddYears(wait),
                },
                Ending(length) with
                {
                    NotionalStep = -1e6 / length,
                }
            );

            Assert.InRange(
                Npv(midcurve),
                Npv(Ending(wait + length)) - Npv(Ending(wait)) - (0.05 * BasisPoint),
                Npv(Ending(wait + length)) + Npv(Opposite(Ending(wait))) + (0.05 * BasisPoint)
            );
            Assert.InRange(
                Npv(amortiser),
                0,
                Enumerable.Range(1, length).Average(years => Npv(Ending(years))) + (0.05 * BasisPoint)
            );
            foreach (var trade in new[] { midcurve, amortiser, Ending(length) with { FixedTenor = Tenor.Parse("6M") } })
            {
                Assert.Equal(
                    Npv(trade with { Type = TradeType.Swap, Expiry = null, Engine = null }),
                    Npv(trade) - Npv(Opposite(trade)),
                    1e-4
                );
                var payers = Enumerable
                    .Range(-4, 9)
                    .Select(i => Npv(trade with { Direction = Direction.Payer, Strike = strike + (0.001 * i) }))
                    .ToList();
                Assert.Equal(payers.OrderDescending(), payers);
            }

            Trade Ending(int years) => spot with { End = start.AddYears(years) };
        }

        double Npv(Trade trade) => pricers.Npv(trade, pricers.Resolve(trade));

        static Trade Opposite(Trade trade) => trade with { Direction = (Direction)(-(int)trade.Direction!) };
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.88)]
    public void Midcurve_HasTheVolOfItsTwoSwaps_AndItsVegaOnBoth(double twoAndTen)
    {
        // At rates of zero the annuities are the years, so it is five of the long rate less four of the short.
        var trade = Bullet with { Start = new(2029, 3, 18), Strike = 0 };
        InputRow[] rows = [.. Day.Flat("EUR-ESTR", 0), .. Day.Flat(Day.Euribor, 0), Atm("4Y", 70), Atm("5Y", 75)];
        var stored = new Case(
            MarketData.From(Day.Today, rows),
            [trade],
            $$"""{ "Markets": { "EUR-EURIBOR-6M": { "TenorCorrelation": {{twoAndTen}} } } }"""
        ).Stored();

        var correlation = Math.Pow(twoAndTen, Math.Pow(Math.Log(1.25) / Math.Log(5), 2));
        Assert.Equal(
            Math.Sqrt((375 * 375) + (280 * 280) - (2 * correlation * 375 * 280)),
            1e4 * stored.Prices["T"].NormalVol!.Value,
            0.2
        );
        Assert.True(stored.Bucket("T", RiskMeasure.Vega, Day.Euribor, "1Yx5Y") > 0);
        Assert.True(stored.Bucket("T", RiskMeasure.Vega, Day.Euribor, "1Yx4Y") < 0);
    }

    [Fact]
    public void OwnFixedLeg_ConvertsTheVol()
    {
        Trade[] trades =
        [
            Bullet with
            {
                TradeId = "semi",
                FixedTenor = Tenor.Parse("6M"),
            },
            Bullet with
            {
                TradeId = "act360",
                FixedDayCount = DayCount.Act360,
            },
        ];
        var book = Day.Value([
            .. Day.Flat("EUR-ESTR", 0.06),
            .. Day.Flat(Day.Euribor, 0.06),
            Atm("5Y", 100),
            .. trades,
        ]).Book;

        // An annual rate a and a semi-annual one s are equal when 1 + a = (1 + s / 2)^2.
        Assert.Equal(100 / Math.Exp(0.03), 1e4 * book.Of("semi").NormalVol!.Value, 0.1);
        Assert.Equal(100 * 360 / 365.25, 1e4 * book.Of("act360").NormalVol!.Value, 0.05);
    }

    [Theory]
    [InlineData("sabr")]
    [InlineData("quoted")]
    public void Risk_AgreesWithFullReruns(string engine)
    {
        var market = Generated(1, "{}");
        var european = Bullet with { Notional = 1e7, Engine = engine, Strike = 0.0312 };
        Trade[] trades =
        [
            european with
            {
                TradeId = "midcurve",
                Start = new(2028, 3, 20),
                End = new(2030, 3, 20),
            },
            european with
            {
                TradeId = "amortiser",
                NotionalStep = -2e6,
                Position = Position.Short,
            },
            european with
            {
                TradeId = "accreter",
                NotionalStep = 2e6,
                FixedTenor = Tenor.Parse("6M"),
                Direction = Direction.Receiver,
                Spread = 0.001,
            },
            european with
            {
                TradeId = "bermudan",
                NotionalStep = -2e6,
                Exercise = ExerciseStyle.Bermudan,
                Engine = null,
            },
        ];

        (market with { Trades = [.. trades] }).AssertDv01();
        var (onSmiles, perAtmVol) = (
            market with
            {
                Trades = [.. engine == "sabr" ? trades : trades[..^1]],
            }
        ).OnItsSmiles();
        onSmiles.AssertVega(engine == "sabr" ? perAtmVol : null, q => q.Expiry.Months is 12 or 24);
    }

    [Fact]
    public void ParYield_CompoundsAtTheFixedLegsFrequency()
    {
        var semi = Bullet with
        {
            Expiry = new(2034, 3, 14),
            Start = new(2034, 3, 16),
            End = new(2064, 3, 16),
            Strike = 0.045,
            FixedTenor = Tenor.Parse("6M"),
            Settlement = Settlement.CashParYield,
        };
        var book = Day.Value([
            .. Day.Flat("EUR-ESTR", 0.045),
            .. Day.Flat(Day.Euribor, 0.045),
            Atm("5Y", 90),
            semi,
        ]).Book;

        var (forward, discount) = (book.Of("T").Forward!.Value, Math.Exp(-0.045 * Day.Today.YearsTo(semi.Start)));
        Assert.Equal(
            1,
            book.Of("T").Annuity!.Value / (1e6 * discount * (1 - Math.Pow(1 + (forward / 2), -60)) / forward),
            2e-4
        );
        Assert.Equal(
            ["par-yield-convexity", "vol-extrapolated"],
            book.Warnings.Select(w => w.Code.Name()).Intersect(["par-yield-convexity", "vol-extrapolated"]).Order()
        );
    }

    [Fact]
    public void NoticeDays_GiveTheListedDates_AndWithoutThemTheAssumptionIsNamed()
    {
        var bermudan = Bullet with
        {
            Expiry = new(2026, 5, 11),
            Start = new(2026, 6, 22),
            End = new(2031, 6, 22),
            Exercise = ExerciseStyle.Bermudan,
        };
        Trade[] trades =
        [
            bermudan,
            bermudan with
            {
                TradeId = "notice",
                NoticeDays = 30,
            },
            bermudan with
            {
                TradeId = "listed",
                ExerciseDates = new DateList("2026-05-11 2027-05-11 2028-05-11 2029-05-11 2030-05-13"),
            },
        ];
        var book = Day.Value([.. Day.EurCurves, Atm("5Y", 80), .. trades]).Book;

        Assert.Equal(book.Of("listed").Npv, book.Of("notice").Npv);
        Assert.Equal("T", Assert.Single(book.Warnings, w => w.Code.Name() == "notice-assumed").Subject);
    }

    private static SwaptionVol Atm(string tenor, double bp) =>
        new(Day.Today, Day.Euribor, Tenor.Parse("1Y"), Tenor.Parse(tenor), 0, null, VolType.Normal, bp / 1e4);

    private static Case Generated(ulong seed, string settings) =>
        new(
            MarketData.From(
                Day.Today,
                [
                    .. new Generator(
                        ValuationSettings.OverDefaults().Market(Day.Euribor),
                        Day.Today,
                        Day.Today,
                        seed
                    ).Rows(),
                ]
            ),
            [],
            settings
        );

    [Theory]
    [InlineData(2, false)]
    [InlineData(10, true)]
    public void LongSwap_PaidWellAfterItsPeriods_IsNamed(int lag, bool warns)
    {
        var swap = Day.Swap("T") with { End = new(2054, 3, 18), PaymentLag = lag };
        Assert.Equal(
            warns,
            Day.Value([.. Day.EurCurves, swap]).Book.Warnings.Exists(w => w.Code.Name() == "payment-delay")
        );
    }

    [Fact]
    public void Midcurve_WhosePriceRestsOnTheCorrelation_IsNamed()
    {
        var late = Bullet with { TradeId = "late", Start = new(2030, 3, 18), End = new(2050, 3, 18) };
        var book = Day.Value([.. Day.EurCurves, Atm("5Y", 80), Atm("25Y", 80), Bullet, late]).Book;
        Assert.Equal("late", Assert.Single(book.Warnings, w => w.Code.Name() == "correlation-assumed").Subject);
    }

    [Fact]
    public void European_DoesNotJump_AsItsNoticeGrowsIntoAWait()
    {
        var pricers = Generated(1, "{}").Day().Pricers;
        var trade = Bullet with { Start = new(2029, 3, 20), End = new(2039, 3, 20) };
        var prices = Enumerable
            .Range(2, 70)
            .Select(days => trade with { Expiry = Calendars.Target.Advance(trade.Start, -days) })
            .Select(t => pricers.Npv(t, pricers.Resolve(t)))
            .ToList();
        Assert.All(prices.Zip(prices.Skip(1)), pair => Assert.Equal(pair.First, pair.Second, 1.5 * BasisPoint));
    }
}
