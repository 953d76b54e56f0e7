using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Lmm;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Tests.Engines.Lmm;

[Trait("Uses", "Vectors")]
public class LmmEngineTests
{
    private static readonly Market Euro = ReferenceDay.EuroMarket(Repository.Data("multi-curve/input"));
    private static readonly LmmPricer Usual = Bind(new());

    [Fact]
    public void Price_AtmCaplets_ReturnTheirStrippedVols()
    {
        foreach (var caplet in Euro.Caplets.Value.Caplets)
        {
            var stripped = Euro.Caplets.Value.Atm!.At(caplet.Expiry).Value;

            // A swaption on one period goes through the shape and the weights, which a cap does not.
            var swaption = Swaption.On(PayerOver([caplet.Period], caplet.Forward), caplet.Period.Fixing);
            Expect.Relative(stripped, Usual.Price(swaption, 0).NormalVol!.Value, 1e-10);
            Expect.Relative(
                stripped,
                Usual
                    .Price(new CapFloor(FloatingOver([caplet.Period]), OptionType.Call, caplet.Forward), 0)
                    .NormalVol!.Value,
                1e-10
            );
        }
    }

    [Fact]
    public void Paths_DeflatedBondsAndSwaps_MatchTheCurve()
    {
        var bermudan = Struck("10Y", "20Y", 0.005, Direction.Payer, ExerciseStyle.Bermudan);
        var (source, random) = (new LmmPaths(Model(bermudan), 12), new RandomStream(1));
        var block = new PathBlock(source);
        var means = bermudan.Exercises.Select(_ => (Bond: new Regression(0), Swap: new Regression(0))).ToArray();
        for (var b = 0; b < 128; b++)
        {
            source.Fill(block, random);
            for (var date = 0; date < means.Length; date++)
            {
                for (var (path, twin) = (0, PathBlock.Pairs); path < PathBlock.Pairs; path++, twin++)
                {
                    var (one, other) = (block.Deflator(date)[path], block.Deflator(date)[twin]);
                    means[date].Bond.Add([], (one + other) / 2);
                    means[date]
                        .Swap.Add([], ((one * block.Exercise(date)[path]) + (other * block.Exercise(date)[twin])) / 2);
                }
            }
        }

        // A deflator is the bond that matures at the swap's start, over its value on the curve.
        foreach (var (date, exercise) in bermudan.Exercises.Index())
        {
            var (bond, value, swap) = (
                means[date].Bond.Predict([]),
                means[date].Swap.Predict([]),
                bermudan.Underlying(exercise)
            );
            Expect.Near(1, bond.Value, 3 * bond.StdError!.Value, date);
            Expect.Near(Euro.Rates.Value(swap).Npv(swap), value.Value, 3 * value.StdError!.Value, date);
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.03)]
    public void Price_AtTheMoneyUpTo10Yx10Y_ApproximationAndSimulationAgreeWithinABasisPoint(double shift)
    {
        var (formula, paths) = (
            Bind(new() { Shift = shift }),
            Bind(
                new()
                {
                    Shift = shift,
                    SimulatesEuropeans = true,
                    Paths = 8192,
                }
            )
        );
        foreach (
            var smile in Euro
                .Swaptions.Value.Nodes.Select(node => node.Smile)
                .Where(smile => smile is { Expiry.Years: <= 10, Tenor.Years: <= 10 })
        )
        {
            var swaption = Struck($"{smile.Expiry}", $"{smile.Tenor}", 0, Direction.Payer, ExerciseStyle.European);
            Expect.Near(
                formula.Price(swaption, 0).NormalVol!.Value,
                paths.Price(swaption, 1).NormalVol!.Value,
                1e-4,
                smile
            );
        }
    }

    [Theory]
    [InlineData("1Y", "10Y", 0, 1, 0.03)]
    [InlineData("5Y", "10Y", 0.01, 1, 0.03)]
    [InlineData("5Y", "10Y", -0.01, -1, 0.03)]
    [InlineData("2Y", "5Y", 0, -1, 0)]
    [InlineData("10Y", "10Y", 0, -1, 0.08)]
    public void Price_OneFactorOnTheSameCoterminals_IsWithin3PercentOfHullWhite(
        string expiry,
        string tenor,
        double offset,
        int direction,
        double speed
    )
    {
        var bermudan = Struck(expiry, tenor, offset, (Direction)direction, ExerciseStyle.Bermudan);
        var hullWhite = new ShortRateEngine(
            new ShortRateParameters(ModelKind.HullWhite, speed, null) { IsPiecewise = true },
            new Pde()
        )
            .Bind(Euro)
            .Price(bermudan, 0);

        var price = Bind(
                new()
                {
                    Factors = 1,
                    FitsCoterminals = true,
                    MeanReversion = speed,
                }
            )
            .Price(bermudan, 1);

        Expect.Relative(hullWhite.Npv, price.Npv, 0.03);
        Expect.Relative(hullWhite.DearestEuropean!.Value, price.DearestEuropean!.Value, 1e-6);
        Assert.Equal(bermudan.Exercises.Select(e => (DateOnly?)e.Date), price.Parameters.Select(p => p.Until));
    }

    // With one date there is no exercise rule, so on the same paths the derivative is exact.
    [Fact]
    public void Adjoint_EveryInputMovedAtOnce_IsTheDerivativeOfThePathsMean()
    {
        var swaption = Usual.Market.Resolve(Struck("5Y", "10Y", 0.002, Direction.Receiver, ExerciseStyle.European));
        var slopes = LmmAdjoint.Of(Moved(0), 4, 1024, 5).Slopes;

        var adjoint = slopes.Dot(LmmSteps.Of(Moved(1e-6), 4, 1e-8)) - slopes.Dot(LmmSteps.Of(Moved(-1e-6), 4, -1e-8));

        Expect.Relative(Mean(1e-6) - Mean(-1e-6), adjoint, 1e-5);

        LmmModel Moved(double by) =>
            LmmModel.OnCaplets(
                swaption,
                new LmmShape(3, 1.5, 0.3, 0.4, 1 + (9 * by), 5),
                [.. swaption.Forwards.Select((_, i) => 0.1 + (0.1 * by * i))]
            );

        double Mean(double by)
        {
            var sum = 0.0;
            Simulation.Value(new LmmPaths(Moved(by), 4, 0.01 * by), 1024, 5, (_, payoffs) => sum += payoffs.Sum());
            return sum / 1024;
        }
    }

    [Theory]
    [InlineData(-0.2)]
    [InlineData(0)]
    [InlineData(0.03)]
    [InlineData(2)]
    public void Variance_AnyDecay_IsTheIntegralOfTheSquaredVol(double decay)
    {
        var shape = new LmmShape(1, 1.7, 0.4, decay, 0, 1);

        var integral = MathNet.Numerics.Integrate.OnClosedInterval(
            x => Math.Pow(1 + ((0.7 + (0.4 * x)) * Math.Exp(-decay * x)), 2),
            2,
            7,
            1e-12
        );

        Expect.Relative(integral, shape.Variance(5)(shape.Terms(2)), 1e-9);
    }

    [Fact]
    public void Price_ForwardBelowTheShiftOrTooFewSwaptions_FailsByName()
    {
        var swaption = Struck("1Y", "2Y", 0, Direction.Payer, ExerciseStyle.European);
        var small = Euro with { Swaptions = new SabrCube("swaption", NormalSabr, Euro.Swaptions.Value.Nodes.Take(4)) };

        Expect.Failure(() => Bind(new() { Shift = 0 }).Price(swaption, 0), "not above minus the engine's Shift");
        Expect.Failure(() => new LmmEngine(new()).Bind(small).Price(swaption, 0), "5 parameters", "only 4");
    }

    private static LmmPricer Bind(LmmSettings settings) => (LmmPricer)new LmmEngine(settings).Bind(Euro);

    private static LmmModel Model(Swaption swaption)
    {
        var resolved = Usual.Market.Resolve(swaption);
        return LmmModel.OnCaplets(resolved, Usual.Calibration.Shape, Usual.Market.CapletVols(resolved));
    }

    private static Swaption Struck(string expiry, string tenor, double offset, Direction direction, ExerciseStyle style)
    {
        var node = Swaption.Quoted(Euribor, Euro.Today, Tenor.Parse(expiry), Tenor.Parse(tenor));
        return Swaption.On(
            node.Swap with
            {
                Direction = direction,
                FixedRate = Euro.Rates.Value(node.Swap).Forward + offset,
            },
            node.Exercises[0].Date,
            style
        );
    }
}
