using BatchValuation.Analytics.Engines.SabrSimulation;

namespace BatchValuation.Analytics.Tests.Volatility;

[Trait("Uses", "Vectors")]
public class FreeBoundarySabrTests
{
    private const SabrFormula Free = SabrFormula.FreeBoundary;

    // Choi and Seo (2023), cases 1 to 3: forward 350, alpha 100, nu 0.5, 30 years.
    [Theory]
    [InlineData(0, 0, 572.02432427)]
    [InlineData(0, 350, 322.1553295)]
    [InlineData(-0.3, 300, 344.18593174)]
    [InlineData(-0.3, 600, 214.53419274)]
    [InlineData(-0.6, 0, 569.44780021)]
    [InlineData(-0.6, 700, 144.45101294)]
    public void Vol_BetaZero_GivesThePublishedNormalSabrPrices(double rho, double strike, double call) =>
        Expect.Relative(
            call,
            Bachelier.Price(OptionType.Call, 350, strike, 30, Sabr.Vol(Free, new(100, 0, rho, 0.5), 350, strike, 30)),
            1e-5
        );

    // The double integral as Antonov, Konikov and Spector (2015) state it, by mpmath's adaptive quadrature.
    [Theory]
    [InlineData(0.005, 0.006, 3, 0.02, 0.25, 0.3, 0.003112887852007005)]
    [InlineData(0.005, -0.004, 3, 0.02, 0.25, 0.3, 0.0005172738902190934)]
    [InlineData(-0.004, -0.0001, 10, 0.05, 0.4, 0.5, 0.006862771929442543)]
    [InlineData(0.03, 0.02, 0.5, 0.01, 0.1, 1.5, 0.0002768751579259426)]
    public void Vol_RhoZero_IsThePapersIntegral(
        double forward,
        double strike,
        double expiry,
        double alpha,
        double beta,
        double nu,
        double timeValue
    ) =>
        Expect.Relative(
            timeValue,
            Vol.Normal(Sabr.Vol(Free, new(alpha, beta, 0, nu), forward, strike, expiry))
                .TimeValue(forward, strike, expiry),
            1e-6
        );

    [Theory]
    [InlineData(0.005, 0.005, 0.25)]
    [InlineData(0.005, -0.004, 0.25)]
    [InlineData(-0.004, 0.003, 0.25)]
    [InlineData(0, 0.002, 0.25)]
    [InlineData(0.002, 0, 0.1)]
    [InlineData(-0.006, -0.012, 0.4)]
    public void Vol_RhoZero_AgreesWithASimulationOfTheProcess(double forward, double strike, double beta)
    {
        var parameters = Sabr.Pinned(Free, new(0, beta, 0, 0.3), forward, 3, 0.005);

        var simulated = new SabrMonteCarloEngine(32_768, 200).TimeValue(
            parameters,
            new OptionPoint(3, 1, forward, strike),
            7,
            isFree: true
        );

        Expect.Near(
            simulated.Value,
            Vol.Normal(Sabr.Vol(Free, parameters, forward, strike, 3)).TimeValue(forward, strike, 3),
            3 * simulated.StdError!.Value
        );
    }

    [Fact]
    public void Vol_AnyParameters_IsTheMirrorImageOfTheOppositeRatesAndSmoothAtTheMoney()
    {
        var random = new Random(11);
        for (var i = 0; i < 300; i++)
        {
            var (forward, expiry) = (random.Between(-0.01, 0.05), random.LogBetween(0.01, 30));
            var shape = new SabrParameters(
                0,
                random.Between(0, 0.49),
                random.Between(-0.99, 0.99),
                random.Between(0, 2) / Math.Sqrt(expiry)
            );
            var (p, deviation) = (Sabr.Pinned(Free, shape, forward, expiry, 0.006), 0.006 * Math.Sqrt(expiry));
            var strike = forward + (random.Between(-8, 8) * deviation);

            Expect.Relative(
                Sabr.Vol(Free, p, forward, strike, expiry),
                Sabr.Vol(Free, p with { Rho = -p.Rho }, -forward, -strike, expiry),
                1e-9,
                p
            );
            Expect.Near(
                0.012,
                Sabr.Vol(Free, p, forward, forward + (1e-5 * deviation), expiry)
                    + Sabr.Vol(Free, p, forward, forward - (1e-5 * deviation), expiry),
                1e-10,
                p
            );
        }
    }

    // There the leading term is exact, and far from zero the backbone is the ordinary one.
    [Theory]
    [InlineData(-0.6, 0.036)]
    [InlineData(0.6, 0.044)]
    public void Vol_ShortExpiryFarFromZero_IsTheNormalExpansion(double rho, double strike) =>
        Expect.Relative(
            Sabr.Vol(SabrFormula.Normal, new(0.02, 0.3, rho, 0.5), 0.04, strike, 0.01),
            Sabr.Vol(Free, new(0.02, 0.3, rho, 0.5), 0.04, strike, 0.01),
            1e-4
        );

    [Fact]
    public void NegativeDensity_WhereTheApproximationHasOne_IsWhereButterfliesTurnNegative()
    {
        var (random, found) = (new Random(5), 0);
        for (var i = 0; i < 40; i++)
        {
            var (forward, shape) = (
                random.Between(-0.01, 0.01),
                new SabrParameters(0, 0.45, -random.Between(0.8, 0.999), random.Between(0.1, 0.6))
            );
            var curve = SmileCurve.Of(Free, Sabr.Pinned(Free, shape, forward, 20, 0.005), forward, 20);
            if (curve.NegativeDensity().Above is not { } edge)
                continue;

            found++;
            Assert.True(curve.IsDensityNegative(edge + 2e-5), $"{shape}");
            Assert.True(Call(edge) + Call(edge + 4e-5) < 2 * Call(edge + 2e-5), $"{shape}");

            double Call(double strike) => Bachelier.Price(OptionType.Call, forward, strike, 20, curve.Vol(strike));
        }

        Assert.NotEqual(0, found);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.25, 0.01)]
    public void Vol_OutsideItsDomain_IsRefused(double beta, double shift) =>
        Expect.Failure(
            () => Sabr.Vol(Free, new(0.02, beta, 0, 0.3, shift), 0.01, 0.01, 1),
            "free-boundary",
            "beta < 0.5"
        );
}
