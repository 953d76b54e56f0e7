using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Markets;

public class SurfaceScreeningTests
{
    private static readonly string[] Terms = ["1Y", "2Y", "3Y", "5Y", "7Y", "10Y"];
    private static readonly string[] WholeSurfaceCodes = ["surface-level", "surface-jump", "variance-falls"];
    private static readonly Trade FiveIntoFive = Day.Swaption("T") with
    {
        Expiry = new(2029, 3, 14),
        Start = new(2029, 3, 16),
        End = new(2034, 3, 16),
    };

    [Theory]
    [InlineData("expiry", 0.1)]
    [InlineData("expiry", 2)]
    [InlineData("tenor", 0.1)]
    public void SlippedRowOrColumn_IsNamed_AndPricesAsWithoutIt(string axis, double factor)
    {
        var (markets, book) = Day.Value([
            .. Day.EurCurves,
            .. Matrix((expiry, tenor) => (axis == "expiry" ? expiry : tenor) == "5Y" ? 80 * factor : 80),
            FiveIntoFive,
        ]);

        Assert.Equal(
            Terms.Length,
            markets.Warnings.Count(w =>
                w.Code.Name() == "outlier-excluded" && w.Message.Contains($"the whole 5Y {axis}")
            )
        );
        Assert.Equal(80e-4, book.Of("T").NormalVol!.Value, 1e-12);
    }

    [Fact]
    public void SlippedCapMaturity_OrAtmCap_IsNamed()
    {
        double?[] strikes = [0.01, 0.02, null, 0.03, 0.04];
        var caps =
            from maturity in Terms
            from strike in strikes
            let factor = maturity == "3Y" || (maturity, strike) == ("7Y", null) ? 0.5 : 1
            select new CapVol(Day.Today, Day.Euribor, Tenor.Parse(maturity), strike, VolType.Normal, 0.008 * factor);
        var excluded = Day.Value([.. Day.EurCurves, .. caps])
            .Markets.Warnings.FindAll(w => w.Code.Name() == "outlier-excluded");

        Assert.Equal(5, excluded.Count(w => w.Message.Contains("the whole 3Y maturity")));
        Assert.EndsWith("cap 7Y ATM", Assert.Single(excluded, w => !w.Subject.Contains("3Y")).Subject);
    }

    [Fact]
    public void LevelJumpAndFallingVariance_AreEachNamed()
    {
        Assert.Equal(["surface-level"], Codes(Matrix((_, _) => 0.8)));
        Assert.Equal(["surface-jump"], Codes([.. Matrix((_, _) => 120), .. Matrix((_, _) => 80).Select(Yesterday)]));
        Assert.Equal(
            ["surface-jump"],
            Codes([.. Matrix((_, tenor) => tenor == "3Y" ? 96 : 80), .. Matrix((_, _) => 80).Select(Yesterday)])
        );
        Assert.Equal(
            ["surface-jump"],
            Codes([
                .. Matrix((expiry, tenor) => (expiry, tenor) == ("10Y", "10Y") ? 96 : 80),
                .. Matrix((_, _) => 80).Select(Yesterday),
            ])
        );
        Assert.Equal(["variance-falls"], Codes(Matrix((expiry, _) => expiry is "7Y" or "10Y" ? 55 : 80)));
        Assert.Empty(Codes([.. Matrix((_, _) => 92), .. Matrix((_, _) => 80).Select(Yesterday)]));

        static SwaptionVol Yesterday(SwaptionVol quote) => quote with { Date = quote.Date.AddDays(-1) };

        static IEnumerable<string> Codes(IEnumerable<SwaptionVol> vols) =>
            Day.Value([.. Day.EurCurves, .. vols])
                .Markets.Warnings.Select(w => w.Code.Name())
                .Intersect(WholeSurfaceCodes);
    }

    [Fact]
    public void RealSurfaces_Pass()
    {
        var warnings = Case.Reference("swaptions").Day().Markets.Results.Warnings;

        Assert.DoesNotContain(warnings, w =>
            WholeSurfaceCodes.Contains(w.Code.Name()) || w.Code.Name().StartsWith("outlier", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void BlackFit_SlipAtANearZeroStrike_HardlyMovesTheOtherStrikes()
    {
        const string Hagan = """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Formula": "hagan", "Beta": 0.5 } } } }""";
        (double Offset, double Vol)[] others =
        [
            (-0.01, 0.38668),
            (-0.005, 0.32803),
            (0, 0.29577),
            (0.005, 0.27949),
            (0.01, 0.27273),
            (0.02, 0.27221),
        ];

        Assert.All(Prices(1.31636).Zip(Prices(1.31636 / 1.1)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-4 * FiveIntoFive.Notional)
        );

        IEnumerable<double> Prices(double lowest) =>
            Day.Value(
                    [
                        .. Day.Flat("EUR-ESTR", 0.01989),
                        .. Day.Flat(Day.Euribor, 0.01989),
                        .. others
                            .Prepend((Offset: -0.02, Vol: lowest))
                            .Select(q => new SwaptionVol(
                                Day.Today,
                                Day.Euribor,
                                Tenor.Parse("5Y"),
                                Tenor.Parse("5Y"),
                                q.Offset,
                                null,
                                VolType.Lognormal,
                                q.Vol,
                                Forward: 0.0201
                            )),
                        .. others.Select(q =>
                            FiveIntoFive with
                            {
                                TradeId = $"{q.Offset}",
                                Strike = 0.0201 + q.Offset,
                            }
                        ),
                    ],
                    Hagan
                )
                .Book.Prices.Select(price => price.Npv!.Value);
    }

    private static IEnumerable<SwaptionVol> Matrix(Func<string, string, double> bp) =>
        from expiry in Terms
        from tenor in Terms
        select new SwaptionVol(
            Day.Today,
            Day.Euribor,
            Tenor.Parse(expiry),
            Tenor.Parse(tenor),
            0,
            null,
            VolType.Normal,
            bp(expiry, tenor) / 1e4
        );

    [Theory]
    [InlineData("1Y 2Y")]
    [InlineData("2Y 3Y")]
    [InlineData("3Y 5Y")]
    [InlineData("7Y 10Y")]
    public void NeighbouringColumns_InTheWrongUnit_AreBothNamed(string tenors)
    {
        var slipped = tenors.Split(' ');
        var (markets, book) = Day.Value([
            .. Day.EurCurves,
            .. Matrix((_, tenor) => slipped.Contains(tenor) ? 0.8 : 80),
            FiveIntoFive,
        ]);

        Assert.Equal(
            slipped,
            markets
                .Warnings.Where(w => w.Code.Name() == "outlier-excluded")
                .Select(w => w.Subject.Split('x')[^1])
                .Distinct()
        );
        Assert.Equal(80e-4, book.Of("T").NormalVol!.Value, 1e-12);
    }
}
