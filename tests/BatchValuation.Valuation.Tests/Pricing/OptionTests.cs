using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Tests.Pricing;

public class OptionTests
{
    private const string FiveYears = "start=2022-03-16;end=2027-03-16";
    private static readonly Case Market = Case.Reference("multi-curve");

    [Theory]
    [InlineData(-0.004)]
    [InlineData(0.006)]
    [InlineData(0.06)]
    public void Cms_CapLessFloor_IsTheSwap(double strike)
    {
        var npvs = Npvs(
            $"{FiveYears};cms_tenor=10Y;strike={strike}",
            "type=cap",
            "type=floor",
            "type=swap;direction=payer;fixed_tenor=6M;fixed_day_count=Act/360"
        );
        Assert.Equal(npvs[2], npvs[0] - npvs[1], 0.5);
    }

    [Fact]
    public void Straddle_IsItsPayerAndItsReceiver()
    {
        var npvs = Npvs(
            $"{FiveYears};type=swaption;strike=0.002;expiry=2022-03-14",
            "direction=straddle",
            "direction=payer",
            "direction=receiver"
        );
        Assert.Equal(npvs[1] + npvs[2], npvs[0], 1e-6);
    }

    [Fact]
    public void American_IsWorthALittleMoreThanItsBermudan()
    {
        var npvs = Npvs(
            $"{FiveYears};type=swaption;direction=receiver;strike=0.002;expiry=2022-03-14",
            "exercise=american",
            "exercise=bermudan"
        );
        Assert.InRange(npvs[0] / npvs[1], 1, 1.2);
    }

    [Fact]
    public void American_DeepInTheMoney_IsWorthTheSwapFromSpot_WheneverItsWindowOpened()
    {
        const string American = "type=swaption;exercise=american";
        var npvs = Npvs(
            "direction=receiver;strike=0.05;start=2020-01-20;end=2024-07-12",
            "type=swap",
            $"{American};expiry=2020-01-16",
            $"{American};expiry=2019-07-10;start=2019-07-12"
        );
        // To 1 bp of notional, as their first periods' rates differ.
        Assert.All(npvs[1..], npv => Assert.Equal(npvs[0], npv, 100.0));
    }

    [Fact]
    public void DiscountCurve_OfAnotherCurrency_FailsByName() =>
        Assert.Contains(
            "discounts USD",
            Market
                .Day()
                .Price(Day.Booked(FiveYears, "type=swap;direction=payer;strike=0;discount_curve=USD-SOFR"))
                .Of("T0")
                .Message
        );

    [Fact]
    public void Residuals_WhereAnAtmCapContradictsItsNeighbours_Warn()
    {
        var market = Market with { Settings = """{ "Engines": { "sabr": { "Model": "sabr", "Residuals": true } } }""" };
        var book = market.Day().Price(Day.Booked("start=2021-01-20;end=2026-01-20", "type=cap;strike=0.0035"));
        Assert.Contains(book.Warnings, w => w is { Code: WarningCode.NegativeDensity, Subject: "T0" });
    }

    [Theory]
    [InlineData("discounting", "cms_tenor=10Y")]
    [InlineData("discounting", "cap_rate=0.01")]
    [InlineData("discounting", "fixing=in-arrears")]
    [InlineData("hw", "cms_tenor=10Y")]
    public void Engine_ThatCannotPriceACoupon_RefusesByName(string engine, string terms)
    {
        var price = Market
            .Day()
            .Price(Day.Booked($"{FiveYears};type=swap;direction=payer;strike=0;engine={engine}", terms))
            .Of("T0");
        Assert.Equal(PriceStatus.Failed, price.Status);
        Assert.Contains(engine, price.Message);
    }

    // The density is the second derivative of calls on the smile, whose vol is flat beyond the wings.
    [Fact]
    public void Replication_AgreesWithAnIntegralOverTheDensity()
    {
        const double Forward = 0.02,
            Expiry = 5,
            Slope = 4,
            Wing = 0.03,
            Strike = 0.025,
            Step = 1e-5;
        var pricers = Market.Day().Pricers;
        var capped = Day.Booked($"{FiveYears};type=swap;direction=payer;strike=0;cms_tenor=10Y;cap_rate={Strike}", "")[
            0
        ];
        var leg = pricers.Resolve(capped).Legs.First(own => own.Options is not null);
        var replication = new Replication(leg, Forward, Wing, double.NegativeInfinity);
        double[] vols = [.. replication.Options(Forward, Slope).Select(hedge => Vol(hedge.ReadAt))];

        var integral = Enumerable
            .Range(-20000, 40001)
            .Select(i => Forward + (i * Step))
            .Sum(rate =>
                Math.Min(rate, Strike)
                * (1 + (Slope * (rate - Forward)))
                * (Call(rate - Step) - (2 * Call(rate)) + Call(rate + Step))
                / Step
            );

        Assert.Equal(integral, replication.Value(Forward, Slope, Expiry, vols), 1e-8);

        static double Call(double strike) => Bachelier.Price(OptionType.Call, Forward, strike, Expiry, Vol(strike));
        static double Vol(double strike) =>
            Sabr.Vol(
                SabrFormula.Normal,
                new(0.007, 0, 0.2, 0.3),
                Forward,
                Math.Clamp(strike, Forward - Wing, Forward + Wing),
                Expiry
            );
    }

    private static List<double> Npvs(string common, params string[] trades)
    {
        var pricers = Market.Day().Pricers;
        return Day.Booked(common, trades).ConvertAll(trade => pricers.Npv(trade, pricers.Resolve(trade)));
    }
}
