using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate;

[Trait("Uses", "Vectors")]
public class BermudanTests
{
    private static readonly Rates Rates = Sloped(Euribor);

    // QuantLib's dates and curves, rolled back by Gaussian quadrature on 6,401 points in Python. QuantLib's own
    // Gaussian1d engine is up to 0.12 bp away, as it forecasts over the index's tenor instead of the accrual period.
    [Theory]
    [InlineData(1, 0.032, 0, 0, true, 0.03, 76111.78)]
    [InlineData(-1, 0.035, 0.002, -8e4, true, 0.03, 43259.75)]
    [InlineData(1, 0.03, 0, 5e4, true, -0.02, 134732.02)]
    [InlineData(1, 0.032, 0.002, -8e4, false, 0.03, 46740.03)]
    public void Price_DualCurveHullWhite_MatchesQuadrature(
        int side,
        double strike,
        double spread,
        double step,
        bool isBermudan,
        double meanReversion,
        double expected
    )
    {
        var swap = new Swap(Terms(Euribor, "2029-03-21", "2039-03-21", step), (Direction)side, strike, spread);
        var option = OptionOn(swap, isBermudan ? ExerciseStyle.Bermudan : ExerciseStyle.European);
        foreach (var method in new IShortRateMethod[] { new Pde(), new Tree() })
        {
            Expect.Near(
                expected,
                PriceOn(Rates, option, method, FixedHullWhite with { MeanReversion = meanReversion }).Npv,
                1,
                method
            );
        }
    }

    // Every exercise lies two business days before a coupon. A three-day first period also puts two exercises days
    // apart.
    [Theory]
    [InlineData("HullWhite", "2025-03-21")]
    [InlineData("HullWhite", "2025-03-18")]
    [InlineData("Vasicek", "2025-03-21")]
    [InlineData("Vasicek", "2025-03-18")]
    [InlineData("Cir", "2025-03-21")]
    [InlineData("Cir", "2025-03-18")]
    public void Price_TreePdeAndRegression_Agree(string kind, string start)
    {
        var option = OptionOn(new Swap(Terms(Euribor, start, "2031-03-21"), Direction.Payer, 0.03));
        var parameters = Fixed(Enum.Parse<ModelKind>(kind));
        var (pde, simulated) = (
            PriceOn(Rates, option, new Pde(), parameters),
            PriceOn(Rates, option, new MonteCarlo(Paths: 1 << 17), parameters)
        );
        Expect.Near(pde.Npv, PriceOn(Rates, option, new Tree(), parameters).Npv, 20);
        Expect.Near(pde.Npv, simulated.Npv, 3 * simulated.StdError!.Value);
        Assert.InRange(simulated.StdError.Value, 1, 100);
        Assert.True(pde.SwitchValue > 1000);
    }

    [Fact]
    public void Value_RandomTrades_LiesBetweenTheDearestEuropeanAndTheirSum()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 45; trial++)
        {
            var stark = new Stark((ModelKind)(trial % 3))
            {
                Sigma = random.Between(0.01, 0.03),
                Expiry = random.LogBetween(0.01, 8),
                Years = random.Next(2, 12),
                Strike = random.Between(0.02, 0.09),
                Side = (2 * random.Next(2)) - 1,
            };
            var exercises = Enumerable.Range(0, stark.Years).Select(stark.Flows).ToArray();
            var europeans = Array.ConvertAll(exercises, flows => Jamshidian.European(stark.Model(), flows));
            var value = new Pde().Value(stark.Model(), exercises, 0).Value;
            Assert.InRange(value, europeans.Max() - 1e-6, europeans.Sum() + 1e-6);
            Expect.Near(value, new Tree().Value(stark.Model(), exercises, 0).Value, 1e-4, stark);
        }
    }

    [Fact]
    public void Price_Bermudan_SplitsIntoDearestEuropeanAndSwitchValue()
    {
        var option = OptionOn(new Swap(Terms(Euribor, "2025-03-21", "2035-03-21"), Direction.Payer, 0.04));
        var price = PriceOn(Rates, option);
        Expect.Relative(
            option.Exercises.Max(e => PriceOn(Rates, option.Alone(e), new Jamshidian()).Npv),
            price.DearestEuropean!.Value,
            1e-12
        );
        Expect.Relative(price.Npv, price.DearestEuropean.Value + price.SwitchValue!.Value, 1e-15);
    }

    [Fact]
    public void Price_OneDate_IsThatEuropean()
    {
        var option = OptionOn(new Swap(Terms(Euribor, "2027-03-22", "2028-03-22"), Direction.Receiver, 0.03));
        foreach (var method in new IShortRateMethod[] { new Pde(), new Tree(), new MonteCarlo(Paths: 4096) })
        {
            var (bermudan, european) = (
                PriceOn(Rates, option, method),
                PriceOn(Rates, option.Alone(option.Exercises.Single()), method)
            );
            Assert.Equal(
                (european.Npv, european.Npv, 0.0),
                (bermudan.Npv, bermudan.DearestEuropean!.Value, bermudan.SwitchValue!.Value)
            );
        }
    }

    [Fact]
    public void Price_SomeDatesBehind_UsesTheRest()
    {
        var (seasoned, rest) = (Option("2021-06-21"), Option("2024-06-21"));
        Expect.Relative(PriceOn(Rates, rest).Npv, PriceOn(Rates, seasoned).Npv, 1e-12);

        static Swaption Option(string start) =>
            OptionOn(new Swap(Terms(Euribor, start, "2030-06-21"), Direction.Payer, 0.03));
    }

    [Theory]
    [InlineData(-0.02, true)]
    [InlineData(0.028, false)]
    public void Price_ExerciseToday_TakesTheBetterOfNowAndLater(double strike, bool now)
    {
        var option = OptionOn(new Swap(Terms(Euribor, "2024-03-21", "2029-03-21"), Direction.Payer, strike));
        Assert.Equal(Today, option.Exercises[0].Date);
        var (swap, later) = (
            DiscountingEngine.Price(option.Swap, Rates).Npv,
            PriceOn(Rates, option with { Exercises = option.Exercises[1..] }).Npv
        );
        Assert.Equal(now, swap > later);
        Expect.Relative(Math.Max(swap, later), PriceOn(Rates, option).Npv, 1e-12);
        Expect.Near(Math.Max(swap, 0), PriceOn(Rates, option.Alone(option.Exercises[0])).Npv, 1e-8);
    }

    [Fact]
    public void Price_NoVolatility_IsTheBestForwardSwap()
    {
        var option = OptionOn(new Swap(Terms(Euribor, "2025-03-21", "2035-03-21"), Direction.Payer, 0.032));
        var best = option.Exercises.Max(e => DiscountingEngine.Price(option.Underlying(e), Rates).Npv);
        Expect.Relative(best, PriceOn(Rates, option, parameters: FixedHullWhite with { Sigma = 0 }).Npv, 1e-11);
    }

    [Fact]
    public void Value_PieceWithoutVolatility_MethodsAgree()
    {
        var stark = new Stark(ModelKind.HullWhite) { Years = 6, Strike = null };
        var (model, exercises) = (
            new HullWhite(0.03, [2, 3, 4, 5], [0.012, 0, 0.008, 0, 0.015]),
            Enumerable.Range(0, 6).Select(stark.Flows).ToArray()
        );
        var (pde, simulated) = (
            new Pde().Value(model, exercises, 0).Value,
            new MonteCarlo().Value(model, exercises, 1)
        );
        Expect.Near(pde, new Tree().Value(model, exercises, 0).Value, 1e-5);
        Expect.Near(pde, simulated.Value, 3 * simulated.StdError!.Value);
    }

    // A boundary that jumps from node to node would show as noise in the second differences.
    [Fact]
    public void Price_CurveMovesByBasisPoints_HasSmoothGamma()
    {
        var option = OptionOn(new Swap(Terms(Euribor, "2029-03-21", "2039-03-21"), Direction.Payer, 0.03));
        var prices = Enumerable
            .Range(0, 60)
            .Select(bp =>
            {
                var curve = new DiscountCurve("flat", Today, [Today.AddDays(365)], [-0.027 - (1e-4 * bp)]);
                return PriceOn(Rates with { DiscountCurve = curve, ForwardCurve = curve }, option).Npv;
            })
            .ToArray();
        var gammas = Enumerable.Range(1, 58).Select(i => prices[i - 1] - (2 * prices[i]) + prices[i + 1]).ToArray();
        Assert.All(gammas.Zip(gammas.Skip(1)), pair => Expect.Relative(pair.First, pair.Second, 0.02));
    }
}
