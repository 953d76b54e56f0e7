namespace BatchValuation.Analytics.Tests.Engines.ShortRate;

/// <summary>
/// The quotes were made from known parameters by QuantLib's Jamshidian engine, and CIR's vols by mpmath.
/// </summary>
public class ConstantCalibrationTests
{
    private static readonly Market Cube2020 = ReferenceDay.EuroMarket(Repository.Data("swaptions/input"));
    private static readonly double[] VasicekZeros = [2.2120116, 2.40046954, 2.85433173, 3.35679664, 3.8797652];

    [Theory]
    [InlineData(null, null)]
    [InlineData(0.07, null)]
    [InlineData(null, 0.009)]
    public void Bind_HullWhite_RecoversWhatIsLeftOut(double? meanReversion, double? sigma)
    {
        var pricer = Pricer(
            new(ModelKind.HullWhite, meanReversion, sigma),
            Quotes([3, 3, 3, 3, 3], [83.64216, 65.51817, 73.4196, 57.47793])
        );
        AssertRecovers(pricer, 0.07, 0.009);
        Assert.Equal([meanReversion is null, sigma is null], pricer.Parameters.Select(p => p.RmseBp is not null));
    }

    [Fact]
    public void Bind_Vasicek_RecoversAllFour() =>
        AssertRecovers(
            Pricer(new(ModelKind.Vasicek), Quotes(VasicekZeros, [99.06562, 61.47233, 77.45175, 48.44741])),
            0.15,
            0.012,
            0.05,
            0.02
        );

    [Fact]
    public void Bind_VasicekWithItsVolatilityGiven_NeedsNoVols() =>
        AssertRecovers(
            Pricer(new(ModelKind.Vasicek, 0.15, 0.012), WithoutVols(Curve(VasicekZeros))),
            0.15,
            0.012,
            0.05,
            0.02
        );

    [Fact]
    public void Bind_Cir_RecoversAllFour() =>
        AssertRecovers(
            Pricer(
                new(ModelKind.Cir),
                Quotes(
                    [2.21261755, 2.40237174, 2.85968278, 3.35878447, 3.85497558],
                    [85.00916, 50.87401, 75.05301, 44.83988]
                )
            ),
            0.15,
            0.07,
            0.05,
            0.02
        );

    [Fact]
    public void Bind_CirOnNegativeRates_RefusesAndSaysWhy() =>
        Expect.Failure(() => Pricer(new(ModelKind.Cir), Cube2020), "CIR", "EUR-ESTR", "never negative", "-0.485%");

    [Fact]
    public void Bind_VasicekOnThe2020Market_NamesItsShortfalls()
    {
        var pricer = Pricer(new(ModelKind.Vasicek, 0.1), Cube2020);
        Assert.Equal(
            [WarningCode.ModelFitPoor, WarningCode.ModelIgnoresBasis],
            pricer.Notices.Select(n => n.Code).Distinct()
        );
        Assert.All(pricer.Parameters.Skip(1), p => Assert.InRange(p.RmseBp!.Value, 1, 30));
    }

    [Fact]
    public void Bind_VolsRiseWithTenor_NamesTheParameterAtItsBound()
    {
        var pricer = Pricer(new(ModelKind.Vasicek), Quotes([3, 3, 3, 3, 3], [50, 80, 60, 90]));
        Assert.Contains(pricer.Notices, n => n.Code == WarningCode.ModelParameterAtBound);
        Assert.DoesNotContain(pricer.Notices, n => n.Code == WarningCode.ModelFitUnfinished);
    }

    [Fact]
    public void Price_PoorConstantFit_WarnsOnlyTheTradesThatUseIt()
    {
        var pricer = Pricer(new(ModelKind.HullWhite, 0.03), Cube2020);
        var swap = new Swap(Terms(Euribor, "2025-03-21", "2030-03-21"), Direction.Payer, 0.01);
        Assert.Empty(pricer.Notices);
        Assert.Empty(pricer.Price(OptionOn(swap), 0).Notices);
        Assert.Equal(
            WarningCode.ModelFitPoor,
            Assert.Single(pricer.Price(OptionOn(swap, ExerciseStyle.European), 0).Notices).Code
        );
    }

    [Fact]
    public void Price_OneVolForTwoParameters_FailsByName()
    {
        var pricer = Pricer(new(ModelKind.HullWhite), WithAtmVols(Sloped(Euribor), ("1Y", "5Y", 80)));
        var cap = new CapFloor(Terms(Euribor, "2025-03-21", "2030-03-21"), OptionType.Call, 0.03);
        Expect.Failure(() => pricer.Price(cap, 0), "1 ATM vols", "mean_reversion, sigma");
    }

    private static void AssertRecovers(IPricer pricer, params double[] expected)
    {
        Assert.Equal(expected.Length, pricer.Parameters.Count);
        Assert.All(pricer.Parameters.Zip(expected), pair =>
            Expect.Relative(pair.Second, pair.First.Value, 1e-5, pair.First)
        );
        Assert.Empty(pricer.Notices);
    }

    private static Rates Curve(double[] zerosPct)
    {
        var pillars = Array.ConvertAll([1, 2, 5, 10, 20], Today.AddYears);
        var curve = new DiscountCurve(
            "test",
            Today,
            pillars,
            [.. pillars.Zip(zerosPct, (pillar, zero) => -zero / 100 * Today.YearsTo(pillar))]
        );
        return RatesOf(Sonia, curve, curve, Fixings.None);
    }

    private static Market Quotes(double[] zerosPct, double[] vols) =>
        WithAtmVols(
            Curve(zerosPct),
            ("1Y", "2Y", vols[0]),
            ("1Y", "10Y", vols[1]),
            ("5Y", "2Y", vols[2]),
            ("5Y", "10Y", vols[3])
        );
}
