using BatchValuation.Analytics.Engines.SabrSimulation;

namespace BatchValuation.Analytics.Tests.Engines.SabrSimulation;

[Trait("Uses", "Vectors")]
public class SabrMonteCarloTests
{
    private static readonly SabrMonteCarloEngine Engine = new(
        SabrMonteCarloEngine.DefaultPaths,
        SabrMonteCarloEngine.DefaultSteps
    );

    // Black vols from Antonov and Spector (2012), tables 1, 5 and 14.
    [Theory]
    [InlineData(0.1, 10, 0.3, -0.8, 0.5715)]
    [InlineData(1.5, 10, 0.3, -0.8, 0.1625)]
    [InlineData(0.3, 10, 0.6, -0.5, 0.3763)]
    [InlineData(1.1, 20, 0.6, -0.5, 0.2035)]
    public void TimeValue_LongExpiries_AgreeWithAntonovAndSpector(
        double strike,
        double expiry,
        double beta,
        double rho,
        double vol
    ) =>
        Agrees(
            new Vol(VolBasis.Lognormal(0), vol).TimeValue(1, strike, expiry),
            new(0.25, beta, rho, 0.3),
            new(expiry, 0, 1, strike)
        );

    // Normal SABR over 30 years, from Choi and Seo (2023), cases 2 and 3.
    [Theory]
    [InlineData(350, -0.3, 312.81611551)]
    [InlineData(700, -0.6, 144.45101294)]
    public void TimeValue_BetaZero_AgreesWithChoiAndSeo(double strike, double rho, double call) =>
        Agrees(call / 1e4, new(0.01, 0, rho, 0.5), new(30, 0, 0.035, strike / 1e4));

    // Most paths are absorbed. From von Sydow and others (2018), BENCHOP-SLV, set II, with all rates lowered by a
    // shift.
    [Fact]
    public void TimeValue_Shifted_IsAbsorbedAtTheShift() =>
        Agrees(0.046585753491306, new(0.4, 0.5, -0.6, 0.8, 0.08), new(10, 0, -0.01, -0.01));

    // The allowance is the discretisation error that docs/smiles.md states.
    private static void Agrees(double expected, SabrParameters parameters, OptionPoint option)
    {
        var (value, error) = Engine.TimeValue(parameters, option, 7);
        Assert.InRange(error!.Value, 1e-9, 0.03 * expected);
        Expect.Near(expected, value, (3 * error.Value) + (0.005 * expected));
    }
}
