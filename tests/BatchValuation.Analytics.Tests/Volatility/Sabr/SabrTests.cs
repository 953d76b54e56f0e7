namespace BatchValuation.Analytics.Tests.Volatility;

public class SabrTests
{
    [Fact]
    public void Vol_MatchesTheReference()
    {
        var rows = Csv.Read(Repository.Data("sabr-vols.csv"));
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var parameters = new SabrParameters(
                row.Number("alpha"),
                row.Number("beta"),
                row.Number("rho"),
                row.Number("nu"),
                row.Number("shift")
            );
            var formula = Enum.Parse<SabrFormula>(row["formula"], true);
            var vol = Sabr.Vol(
                formula,
                parameters,
                row.Number("forward"),
                row.Number("strike"),
                row.Number("expiry_years")
            );
            Expect.Relative(row.Number("vol"), vol, 1e-10, row);
        });
    }

    // Schlenkrich (2018), Vanilla Option Models.
    [Fact]
    public void Vol_SchlenkrichsExample() =>
        Expect.Near(
            72.06,
            1e4 * Sabr.Vol(SabrFormula.Normal, new SabrParameters(0.0538, 0.7, -0.021, 0.239, 0.05), 0.005, 0.005, 5),
            0.005
        );

    [Theory]
    [InlineData(0, 0.5, 0, 0.3)]
    [InlineData(0.05, 1.1, 0, 0.3)]
    [InlineData(0.05, 0.5, 1, 0.3)]
    [InlineData(0.05, 0.5, 0, -0.3)]
    public void Vol_ParameterOutOfRange_Fails(double alpha, double beta, double rho, double nu) =>
        Expect.Failure(
            () => Sabr.Vol(SabrFormula.Hagan, new SabrParameters(alpha, beta, rho, nu), 0.02, 0.02, 1),
            "SABR needs"
        );

    [Fact]
    public void Vol_StrikeBelowTheShift_Fails() =>
        Expect.Failure(
            () => Sabr.Vol(SabrFormula.Obloj, new SabrParameters(0.05, 0.5, 0, 0.3, 0.01), 0.02, -0.02, 1),
            "strike -0.02"
        );

    // The time correction is 1 + 30 (2 - 2.43) 4 / 24, which is below zero.
    [Fact]
    public void Vol_ExpansionTurnsNegative_Fails() =>
        Expect.Failure(
            () => Sabr.Vol(SabrFormula.Normal, new SabrParameters(0.005, 0, 0.9, 2), 0.02, 0.03, 30),
            "no positive vol"
        );
}
