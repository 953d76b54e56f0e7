using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Volatility;

[Trait("Uses", "Vectors")]
public class SabrPdeTests
{
    // Le Floc'h and Kennedy (2014), Finite difference techniques for arbitrage free SABR: 37.7272%.
    [Theory]
    [InlineData(280, 40, 2e-5)]
    [InlineData(3200, 320, 1e-6)]
    public void Vol_HagansExample_ConvergesToThePublishedOne(int nodes, int steps, double tolerance)
    {
        var vol = new SabrPde(new(0.35, 0.25, -0.1, 1), 1, 1, new PdeGrid(nodes, steps)).Vol(1);
        Expect.Near(0.377272, Vol.Normal(vol).In(VolBasis.Lognormal(0), 1, 1, 1), tolerance);
    }

    [Fact]
    public void Density_SeededParameters_IsNeverNegativeAndKeepsMassAndForward()
    {
        var random = new Random(3);
        for (var i = 0; i < 2000; i++)
        {
            var (beta, forward, expiry) = (
                random.Next(5) / 4.0,
                random.Between(-0.02, 0.1),
                random.LogBetween(0.02, 30)
            );
            var parameters = new SabrParameters(
                random.Between(0.001, 0.015) / Math.Pow(forward + 0.03, beta),
                beta,
                random.Between(-0.9999, 0.9999),
                random.Between(0, 2.5) / Math.Sqrt(expiry),
                0.03
            );
            var pde = new SabrPde(parameters, forward, expiry, PdeGrid.Default);

            Expect.Near(1, pde.Mass, 1e-12, parameters);
            Expect.Near(forward, pde.Mean, 1e-12, parameters);
            Assert.All(Enumerable.Range(1, 40), step => Assert.True(pde.Density(-0.03 + (0.004 * step)) >= 0));
        }
    }

    // Without vol of vol, beta 0 is Bachelier's model and beta 1 is Black's.
    [Theory]
    [InlineData(0, 0.006)]
    [InlineData(1, 0.2)]
    public void Vol_NoVolOfVol_IsFlat(double beta, double alpha) =>
        Assert.All(new[] { 0.015, 0.025, 0.03, 0.04, 0.055 }, strike =>
        {
            var flat = new Vol(beta == 0 ? VolBasis.Normal : VolBasis.Lognormal(0), alpha);
            Expect.Near(
                flat.In(VolBasis.Normal, 0.03, strike, 4),
                Sabr.Vol(SabrFormula.Pde, new(alpha, beta, 0, 0), 0.03, strike, 4),
                0.03e-4,
                strike
            );
        });

    [Theory]
    [InlineData(SabrFormula.Normal)]
    [InlineData(SabrFormula.Hagan)]
    [InlineData(SabrFormula.Obloj)]
    [InlineData(SabrFormula.Pde)]
    public void DensityAt_AnyFormula_IsTheSecondDerivativeOfThePrice(SabrFormula formula)
    {
        var node = Node(formula, new(0.035, 0.5, -0.3, 0.4, 0.01), 20);
        Assert.All(new[] { -0.008, 0, 0.02, 0.05 }, strike =>
            Expect.Near(
                (Price(strike + 1e-6) - (2 * Price(strike)) + Price(strike - 1e-6)) / 1e-12,
                node.DensityAt(strike)!.Value,
                0.01,
                strike
            )
        );
        Assert.Equal((null, null), (node.VolAt(-0.02), node.DensityAt(-0.02)));

        double Price(double strike) =>
            new Vol(node.Settings.Basis, node.VolAt(strike)!.Value).Price(OptionType.Put, 0.02, strike, 20);
    }

    // The root of the second difference of QuantLib 1.29's blackFormula at its sabrVolatility.
    [Fact]
    public void NegativeDensity_LongExpiry_StartsWhereQuantLibsButterflyTurnsNegative()
    {
        var parameters = new SabrParameters(0.035, 0.5, -0.3, 0.4);
        var (below, above) = Node(SabrFormula.Hagan, parameters, 20).NegativeDensity();

        Expect.Near(0.0105696, below!.Value, 1e-6);
        Assert.Null(above);
        Assert.Equal((null, null), Node(SabrFormula.Hagan, parameters, 0.25).NegativeDensity());
        Assert.Equal((null, null), Node(SabrFormula.Pde, parameters, 20).NegativeDensity());
    }

    private static SmileFit Node(SabrFormula formula, SabrParameters parameters, double expiry) =>
        new(
            Smile.From(default, default, expiry, 0.02, []),
            new(formula, SabrMethod.Free, parameters.Beta, parameters.Shift),
            FitStatus.Fitted
        )
        {
            Parameters = parameters,
        };
}
