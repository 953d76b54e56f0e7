using BatchValuation.Analytics.Engines.ShortRate.Methods;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate.Methods;

/// <summary>Trees and finite differences against Jamshidian, which the reference swaptions pin.</summary>
[Trait("Uses", "Vectors")]
public class LatticeTests
{
    public static TheoryData<string> Kinds => [.. Enum.GetNames<ModelKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Value_AroundStarksBaseline_IsWithinABasisPoint(string kind) => Assert.All(Variations(kind), stark =>
        {
            Expect.Near(0, stark.ErrorBp(new Tree()), 1, stark);
            Expect.Near(0, stark.ErrorBp(new Pde()), 0.1, stark);
        });

    // Four times the steps: a first-order tree's error falls by four, and the fourth-order grid's by sixteen on
    // doubling.
    [Theory]
    [MemberData(nameof(Kinds))]
    public void Value_MoreSteps_Converges(string kind)
    {
        AssertFalls(3, new Tree(20), new Tree(80), new Tree(320));
        AssertFalls(8, new Pde(40, 2), new Pde(80, 4), new Pde(160, 8));

        void AssertFalls(double factor, params IShortRateMethod[] methods)
        {
            var worst = Array.ConvertAll(methods, method =>
                Variations(kind).Max(stark => Math.Abs(stark.ErrorBp(method)))
            );
            Assert.True(worst[0] > factor * worst[1] && worst[1] > factor * worst[2], string.Join(", ", worst));
        }
    }

    [Theory]
    [InlineData(0.2, 0.03, 0.08)]
    [InlineData(0.3, 0.03, 0.08)]
    [InlineData(0.3, 0, 0.08)]
    [InlineData(0.15, 0.03, 0)]
    public void Value_FellerConditionFails_IsStillWithinABasisPoint(
        double sigma,
        double initialRate,
        double longTermMean
    )
    {
        var cir = new Stark(ModelKind.Cir)
        {
            Sigma = sigma,
            InitialRate = initialRate,
            LongTermMean = longTermMean,
            Strike = null,
        };
        foreach (var (expiry, side) in new[] { (0.5, 1), (2, -1), (10, 1) })
        {
            var stark = cir with { Expiry = expiry, Side = side };
            Expect.Near(0, stark.ErrorBp(new Tree()), 1, stark);
            Expect.Near(0, stark.ErrorBp(new Pde()), 0.1, stark);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Value_RandomParameters_IsWithinABasisPoint(string kind)
    {
        var random = new Random(7);
        for (var trial = 0; trial < 60; trial++)
        {
            var model = Enum.Parse<ModelKind>(kind);
            var stark = new Stark(model)
            {
                MeanReversion = model == ModelKind.HullWhite ? random.Between(-0.05, 0.3) : random.LogBetween(0.01, 1),
                Sigma = random.LogBetween(0.002, 0.02) * (model == ModelKind.Cir ? 10 : 1),
                InitialRate = random.LogBetween(0.002, 0.06),
                Expiry = random.LogBetween(1 / 365.0, 15),
                Years = random.Next(1, 21),
                NotionalStep = random.Between(-0.04, 0.04),
                Side = (2 * random.Next(2)) - 1,
                Strike = null,
            };
            Expect.Near(0, stark.ErrorBp(new Tree()), 1, stark);
            Expect.Near(0, stark.ErrorBp(new Pde()), 0.1, stark);
        }
    }

    [Fact]
    public void Pde_DriftSwampsVolatility_RefusesWhereTheTreeCopes()
    {
        var stark = new Stark(ModelKind.Cir) { Sigma = 1e-6, Strike = null };
        Expect.Failure(() => stark.ErrorBp(new Pde()), "drift", "use the tree");
        Expect.Near(0, stark.ErrorBp(new Tree()), 0.001);
    }

    // The baseline's strike is deep in the money, where any method does well, so each case is also taken at the money.
    private static IEnumerable<Stark> Variations(string kind)
    {
        var baseline = new Stark(Enum.Parse<ModelKind>(kind));
        Stark[] cases =
        [
            .. new[] { 0.01, 0.05, 0.1, 0.2, 0.3 }.Select(value => baseline with { MeanReversion = value }),
            .. new[] { 0.02, 0.04, 0.06 }.Select(value => baseline with { Sigma = value }),
            .. new[] { 2, 10, 20, 40 }.Select(value => baseline with { Years = value }),
            .. new[] { 1, 5, 10 }.Select(value => baseline with { Expiry = value }),
            .. new[] { 2, 4, 12 }.Select(value => baseline with { PerYear = value }),
        ];
        return cases.Concat(cases.Select(stark => stark with { Strike = null }));
    }
}
