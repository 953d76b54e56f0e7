namespace BatchValuation.Analytics.Tests.Volatility;

public class SabrStrikeTests
{
    public static TheoryData<SabrFormula, double> Formulas { get; } =
        new()
        {
            { SabrFormula.Normal, 0 },
            { SabrFormula.Normal, 0.5 },
            { SabrFormula.Hagan, 0 },
            { SabrFormula.Hagan, 0.5 },
            { SabrFormula.Hagan, 1 },
            { SabrFormula.Obloj, 0.5 },
            { SabrFormula.Obloj, 1 },
        };

    [Theory]
    [MemberData(nameof(Formulas))]
    public void Vol_DerivativesMatchFiniteDifferences(SabrFormula formula, double beta)
    {
        var random = new Random(6);
        for (var i = 0; i < 2000; i++)
        {
            var offset = i % 10 == 0 ? 0 : (i % 2 == 0 ? 1 : -1) * random.LogBetween(1e-9, 0.03);
            var at = new SabrStrike(formula, beta, 0.03, 0.01, 0.01 + offset, random.Between(0.1, 10));
            var alpha = random.Between(0.003, 0.01) / Math.Pow(0.04, beta);
            var (rho, nu) = (random.Between(-0.95, 0.95), i % 7 == 0 ? 0 : random.Between(-1, 1));
            var vol = at.Vol(alpha, rho, nu, out var byAlpha, out var byRho, out var byNu);

            Expect.Relative(at.Vol(alpha, rho, nu), vol, 1e-14);
            Expect.Near(Slope(h => at.Vol(alpha * (1 + h), rho, nu)), alpha * byAlpha, 1e-8 * vol);
            Expect.Near(Slope(h => at.Vol(alpha, rho + h, nu)), byRho, 1e-8 * vol);
            Expect.Near(Slope(h => at.Vol(alpha, rho, nu + h)), byNu, 1e-8 * vol);
        }

        static double Slope(Func<double, double> f) => ((8 * (f(1e-5) - f(-1e-5))) - (f(2e-5) - f(-2e-5))) / 12e-5;
    }

    [Theory]
    [MemberData(nameof(Formulas))]
    public void AlphaFor_InvertsTheAtmVol(SabrFormula formula, double beta)
    {
        var random = new Random(7);
        for (var i = 0; i < 1000; i++)
        {
            var at = new SabrStrike(formula, beta, 0.03, 0.01, 0.01, random.Between(0.1, 10));
            var (alpha, rho, nu) = (
                random.Between(0.003, 0.01) / Math.Pow(0.04, beta),
                random.Between(-0.9, 0.9),
                random.Between(0, 0.6)
            );
            Expect.Relative(alpha, at.AlphaFor(at.Vol(alpha, rho, nu), rho, nu), 1e-13);
        }
    }
}
