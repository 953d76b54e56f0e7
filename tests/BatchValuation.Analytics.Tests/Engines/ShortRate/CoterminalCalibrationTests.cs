using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Engines.Vanilla;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate;

public class CoterminalCalibrationTests
{
    private static readonly ShortRateParameters Piecewise = new(ModelKind.HullWhite, 0.03);
    private static readonly Market Cube2020 = ReferenceDay.EuroMarket(Repository.Data("swaptions/input"));

    // The model is rebuilt from the stored parameters alone, and its vols are set against the SABR engine's.
    [Fact]
    public void Price_RandomBermudansOnThe2020Cube_RepriceEachCoterminalOrNameIt()
    {
        var (random, pricer, met) = (new Random(2), Pricer(Piecewise, Cube2020), 0);
        for (var trial = 0; trial < 40; trial++)
        {
            var start = ReferenceDay.Date.AddDays(random.Next(90, 3000));
            var terms = new LegTerms(
                Euribor,
                start,
                start.AddYears(random.Next(2, 21)),
                1e6,
                random.Between(-4e4, 4e4)
            );
            var option = OptionOn(
                new Swap(
                    terms,
                    (Direction)((2 * random.Next(2)) - 1),
                    random.Between(-0.003, 0.02),
                    random.Between(0, 0.002)
                )
            );
            var price = pricer.Price(option, 0);
            Assert.Equal(option.Exercises.Select(e => (DateOnly?)e.Date), price.Parameters.Select(p => p.Until));

            double[] breaks = [.. price.Parameters.SkipLast(1).Select(p => ReferenceDay.Date.YearsTo(p.Until!.Value))];
            var model = new HullWhite(0.03, breaks, [.. price.Parameters.Select(p => p.Value)]);
            foreach (var (coterminal, parameter) in Coterminal.Of(option, Cube2020.Rates).Zip(price.Parameters))
            {
                var sabr = PriceBy(new VolSource.SabrSmile(), option.Alone(coterminal.Exercise), Cube2020);
                var vol = Bachelier.ImpliedVol(
                    (OptionType)option.Swap.Direction,
                    sabr.Forward!.Value,
                    option.Swap.FixedRate,
                    coterminal.Flows.Expiry,
                    Jamshidian.European(model, coterminal.Flows) / sabr.Annuity!.Value
                );
                var missBp = 1e4 * Math.Abs(vol - sabr.NormalVol!.Value);
                Expect.Near(missBp, parameter.RmseBp!.Value, 1e-3, option.Swap);
                Assert.Equal(
                    missBp > 0.01,
                    price.Notices.Any(n =>
                        n.Message.Contains($"{coterminal.Exercise.Date:O}", StringComparison.Ordinal)
                    )
                );
                met += missBp <= 0.01 ? 1 : 0;
            }
        }

        Assert.True(met > 300);
    }

    [Fact]
    public void Price_VolFallsTooFast_WarnsOfThatCoterminalAndMeetsTheRest()
    {
        var market = WithAtmVols(Sloped(Euribor), ("1Y", "3Y", 120), ("2Y", "2Y", 60), ("3Y", "1Y", 90));
        var price = Pricer(Piecewise, market)
            .Price(OptionOn(new Swap(Terms(Euribor, "2025-03-21", "2028-03-21"), Direction.Payer, 0.03)), 0);
        var notice = Assert.Single(price.Notices);
        Assert.Equal(WarningCode.CoterminalMissed, notice.Code);
        Assert.Contains("2026-03-19", notice.Message, StringComparison.Ordinal);
        Assert.Equal([false, true, false], price.Parameters.Select(p => p.RmseBp > 0.01));
        Assert.Equal(0, price.Parameters[1].Value);
    }

    // The strike is 25 to 130 deviations away, where a price underflows.
    [Theory]
    [InlineData(0.04)]
    [InlineData(0.08)]
    [InlineData(-0.02)]
    public void Price_ExerciseTomorrowFarFromTheMoney_StillCalibrates(double strike)
    {
        var market = WithAtmVols(Sloped(Euribor), ("1Y", "5Y", 80));
        var price = Pricer(Piecewise, market)
            .Price(OptionOn(new Swap(Terms(Euribor, "2024-03-22", "2029-03-22"), Direction.Payer, strike)), 0);
        Assert.Empty(price.Notices);
        Assert.InRange(price.Parameters[0].Value, 0.007, 0.01);
    }

    [Fact]
    public void Price_OneDate_IsTheSabrPrice()
    {
        var option = OptionOn(new Swap(Terms(Euribor, "2025-03-21", "2026-03-21"), Direction.Receiver, 0.002));
        var sabr = PriceBy(new VolSource.SabrSmile(), option.Alone(option.Exercises.Single()), Cube2020);
        Expect.Near(sabr.Npv, Pricer(Piecewise, Cube2020).Price(option, 0).Npv, 0.1);
    }

    [Fact]
    public void Price_NoCube_FailsByName() =>
        Expect.Failure(
            () =>
                PriceOn(
                    Sloped(Euribor),
                    OptionOn(new Swap(Terms(Euribor, "2025-03-21", "2028-03-21"), Direction.Payer, 0.03)),
                    parameters: Piecewise
                ),
            "no swaption vols"
        );
}
