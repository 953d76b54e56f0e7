using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate.Methods;

[Trait("Uses", "Vectors")]
public class MonteCarloTests
{
    public static TheoryData<string> Schemes => [.. Enum.GetNames<Scheme>()];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Value_SmallSteps_IsWithinThreeStandardErrorsOfJamshidian(string scheme)
    {
        var seed = 0UL;
        foreach (var kind in Enum.GetValues<ModelKind>())
        {
            foreach (
                var stark in new[]
                {
                    new Stark(kind),
                    new Stark(kind) { Strike = null },
                }
            )
            {
                AssertAgrees(
                    stark,
                    new MonteCarlo(Enum.Parse<Scheme>(scheme), 32768, scheme == "Exact" ? 50 : 400),
                    ++seed
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Value_FellerConditionFails_IsWithinThreeStandardErrors(string scheme) =>
        AssertAgrees(
            new Stark(ModelKind.Cir) { Sigma = 0.25, Strike = null },
            new MonteCarlo(Enum.Parse<Scheme>(scheme), 32768, scheme == "Exact" ? 30 : 400),
            seed: 1
        );

    // Without the controls, which would hide it. The variance is the textbook's for CIR.
    [Theory]
    [InlineData("Euler", 1)]
    [InlineData("LinearDrift", 1)]
    [InlineData("ImplicitEuler", 1)]
    [InlineData("Milstein", 2)]
    public void Advance_HalfTheStep_CutsTheBiasByTheSchemesOrder(string scheme, int order)
    {
        var (model, decay) = (new CoxIngersollRoss(1, 0.08, 0.05, 0.03), Math.Exp(-1));
        var variance = 0.0025 * ((0.03 * (decay - (decay * decay))) + (0.04 * (1 - decay) * (1 - decay)));
        Assert.InRange(Bias(2) / Bias(4), 0.7 * Math.Pow(2, order), 1.7 * Math.Pow(2, order));

        double Bias(int steps)
        {
            var (random, step) = (
                new RandomStream(1),
                DiscreteStep.Of(Enum.Parse<Scheme>(scheme), model, 0, 1.0 / steps)
            );
            var ends = Enumerable
                .Range(0, 8000)
                .SelectMany(_ =>
                {
                    var paths = new PathState();
                    Array.Fill(paths.States, 0.03);
                    for (var i = 0; i < steps; i++)
                        step.Advance(paths, random);
                    return paths.States;
                });
            return MathNet.Numerics.Statistics.Statistics.Variance(ends) - variance;
        }
    }

    [Fact]
    public void StdError_ManySeeds_IsTheSpreadOfTheErrors()
    {
        var stark = new Stark(ModelKind.HullWhite) { Strike = null };
        var scores = Enumerable
            .Range(0, 400)
            .Select(seed => new MonteCarlo(Paths: 4096).Value(stark.Model(), [stark.Flows()], (ulong)seed))
            .Select(estimate => (estimate.Value - stark.Exact()) / estimate.StdError!.Value)
            .ToArray();
        Expect.Near(0, scores.Average(), 0.2);
        Expect.Near(1, Math.Sqrt(scores.Average(z => z * z)), 0.12);
    }

    [Fact]
    public void StdError_NoPathInTheMoney_IsNotZero() =>
        AssertAgrees(new Stark(ModelKind.Vasicek) { Strike = 0.12 }, new MonteCarlo(Paths: 1024), 1);

    [Fact]
    public void Value_Seed_FixesTheResult()
    {
        var stark = new Stark(ModelKind.Cir) { Strike = null };
        Assert.Equal(Value(1), Value(1));
        Assert.NotEqual(Value(1), Value(2));

        Estimate Value(ulong seed) =>
            new MonteCarlo(Paths: 1024).Value(stark.Model(), [stark.Flows(), stark.Flows(1)], seed);
    }

    private static void AssertAgrees(Stark stark, MonteCarlo method, ulong seed)
    {
        var (value, error) = method.Value(stark.Model(), [stark.Flows()], seed);
        Expect.Near(stark.Exact(), value, 3 * error!.Value, stark);
        Assert.InRange(error.Value, double.Epsilon, 2e-4);
    }
}
