using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Cubes;

public class SabrCubeTests
{
    private const double Forward = 0.02;

    // The 2Y tenor is quoted at 1 and 5 years, and the 10Y tenor at 2 and 10.
    private static readonly Smile[] Ragged =
    [
        Node(1, 2, 0.004, -0.2, 0.6),
        Node(5, 2, 0.006, 0.2, 0.4),
        Node(2, 10, 0.007, 0.1, 0.5),
        Node(10, 10, 0.005, 0.5, 0.1),
    ];

    [Fact]
    public void Parameters_RaggedGrid_InterpolateOverExpiryThenTenor()
    {
        var shorter = Math.Sqrt(((0.25 * 0.004 * 0.004 * 1) + (0.75 * 0.006 * 0.006 * 5)) / 4);
        var longer = Math.Sqrt(((0.75 * 0.007 * 0.007 * 2) + (0.25 * 0.005 * 0.005 * 10)) / 4);
        AssertSmile(
            Cube(Ragged),
            4,
            4,
            (0.75 * shorter) + (0.25 * longer),
            (0.75 * 0.1) + (0.25 * 0.2),
            (0.75 * 0.45) + (0.25 * 0.4)
        );
    }

    [Theory]
    [InlineData(1, 2, 0.004, -0.2, 0.6)]
    [InlineData(0.1, 0.5, 0.004, -0.2, 0.6)]
    [InlineData(20, 1, 0.006, 0.2, 0.4)]
    [InlineData(0.1, 30, 0.007, 0.1, 0.5)]
    [InlineData(40, 30, 0.005, 0.5, 0.1)]
    public void Parameters_OnOrBeyondTheGrid_AreFlat(double expiry, double tenor, double atm, double rho, double nu) =>
        AssertSmile(Cube(Ragged), expiry, tenor, atm, rho, nu);

    [Fact]
    public void SabrVol_AtTheTradesOwnForward_ReturnsTheAtmNormalVol()
    {
        var cube = SabrCube.Calibrate(
            "test",
            new SabrSettings(SabrFormula.Obloj, SabrMethod.PinAtm, 0.5, 0.03),
            Ragged
        );
        var price = cube.SabrVol(new OptionPoint(5, 2, -0.004, -0.004)).Price(OptionType.Call, -0.004, -0.004, 5);
        Expect.Relative(0.006 * Math.Sqrt(5 / (2 * Math.PI)), price, 1e-12);
    }

    [Fact]
    public void Calibrate_AtmOnlyNode_BorrowsRhoAndNu()
    {
        var cube = Cube([.. Ragged, Quoted(3, 2, (0, 0.009))]);
        Assert.Equal(
            (FitStatus.Interpolated, WarningCode.SmileBorrowed),
            (cube.Nodes[^1].Status, cube.Nodes[^1].Notices.Single().Code)
        );
        AssertSmile(cube, 3, 2, 0.009, 0, 0.5);
    }

    [Fact]
    public void Calibrate_FailedFit_KeepsItsAtmQuote()
    {
        var broken = Quoted(3, 2, (0, 0.009), (0.01, 0.009));
        broken = broken with { Quotes = [new(-0.01, new Vol(VolBasis.Lognormal(0), 0.3)), .. broken.Quotes] };
        var cube = Cube([.. Ragged, broken]);
        Assert.Equal(FitStatus.Failed, cube.Nodes[^1].Status);
        Assert.Contains(cube.Nodes[^1].Notices, notice =>
            notice.Message.Contains("borrowed", StringComparison.Ordinal)
        );
        AssertSmile(cube, 3, 2, 0.009, 0, 0.5);
    }

    [Fact]
    public void Calibrate_NodeWithoutAtmOrFit_IsLeftOut()
    {
        var cube = Cube([.. Ragged, Quoted(7, 2, (0.01, 0.02))]);
        Assert.Equal(FitStatus.Failed, cube.Nodes[^1].Status);
        AssertSmile(cube, 7, 2, 0.006, 0.2, 0.4);
    }

    [Fact]
    public void Calibrate_NoSmile_HasNuZero()
    {
        var cube = Cube([Quoted(1, 2, (0, 0.004))]);
        Assert.False(cube.HasSmile);
        Assert.Contains("nu is 0", cube.Nodes[0].Notices.Single().Message, StringComparison.Ordinal);
        Assert.Equal(Vol.Normal(0.004), cube.SabrVol(new OptionPoint(3, 5, 0.01, 0.04)));
    }

    [Fact]
    public void SabrVol_NoUsableNode_Fails() =>
        Expect.Failure(
            () => Cube([Quoted(1, 2, (0.01, 0.004))]).SabrVol(new OptionPoint(1, 2, 0.01, 0.01)),
            "no test smile"
        );

    [Fact]
    public void SabrVol_NoAlphaReturnsTheAtmVol_Fails() =>
        Expect.Failure(
            () => Cube([Node(1, 2, 0.004, 0.95, 1.2)]).SabrVol(new OptionPoint(40, 2, 0.01, 0.01)),
            "no alpha"
        );

    [Theory]
    [InlineData(-0.05, 0.006)]
    [InlineData(-0.005, 0.005)]
    [InlineData(0.0025, 0.00425)]
    [InlineData(0.05, 0.005)]
    public void QuotedVol_LinearInOffsetAndFlatBeyond(double offset, double vol) =>
        Expect.Relative(
            vol,
            Cube([Quoted(1, 2, (-0.01, 0.006), (0, 0.004), (0.01, 0.005))])
                .QuotedVol(new OptionPoint(1, 2, 0.03, 0.03 + offset), VolBasis.Normal),
            1e-13
        );

    private static SabrCube Cube(Smile[] smiles) => SabrCube.Calibrate("test", NormalSabr, smiles);

    private static Smile Quoted(int expiry, int tenor, params (double Offset, double Vol)[] quotes) =>
        Smile.From(
            Tenor.FromMonths(12 * expiry),
            Tenor.FromMonths(12 * tenor),
            expiry,
            Forward,
            quotes.Select(q => new SmileQuote(Forward + q.Offset, Vol.Normal(q.Vol)))
        );

    private static Smile Node(int expiry, int tenor, double atm, double rho, double nu)
    {
        var parameters = new SabrParameters(Alpha(expiry, atm, rho, nu), 0, rho, nu);
        return Quoted(
            expiry,
            tenor,
            [
                .. Enumerable
                    .Range(-2, 5)
                    .Select(i => (0.005 * i, Sabr.Vol(SabrFormula.Normal, parameters, 0, 0.005 * i, expiry))),
            ]
        );
    }

    private static double Alpha(double expiry, double atm, double rho, double nu) =>
        atm / (1 + (expiry * (2 - (3 * rho * rho)) * nu * nu / 24));

    private static void AssertSmile(SabrCube cube, double expiry, double tenor, double atm, double rho, double nu)
    {
        var option = new OptionPoint(expiry, tenor, 0.013, 0.02);
        var found = cube.Parameters(option);
        Expect.Relative(atm, cube.AtmVol(option, VolBasis.Normal), 1e-12);
        Expect.Relative(Alpha(expiry, atm, rho, nu), found.Alpha, 1e-9);
        Expect.Near(rho, found.Rho, 1e-9);
        Expect.Near(nu, found.Nu, 1e-9);
    }
}
