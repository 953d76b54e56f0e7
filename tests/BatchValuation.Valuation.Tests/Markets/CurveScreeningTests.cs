using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Markets;

public class CurveScreeningTests
{
    private const string Sofr = "USD-SOFR";
    private const string Tenors = "1Y 2Y 3Y 5Y 7Y 9Y 10Y 12Y 15Y 20Y 30Y";
    private static readonly double[] Inverted = [4.9, 4.7, 4.6, 4.52, 4.5, 4.5, 4.5, 4.5, 4.45, 4.3, 3.9];

    private static readonly List<CurveQuote[]> Treasuries =
    [
        .. Csv.Read(Repository.Data("treasury-par-yields-bp.csv"))
            .Select(row =>
                row.Cells.Keys.Skip(1)
                    .Select(tenor => new CurveQuote(
                        row.Date("date"),
                        Sofr,
                        CurveInstrumentType.Ois,
                        CurveTerm.Parse(tenor),
                        row.Number(tenor) / 1e4
                    ))
                    .ToArray()
            ),
    ];

    public static TheoryData<double[]> Shapes =>
        [
            Inverted,
            [-0.35, -0.33, -0.29, -0.18, -0.06, 0.07, 0.13, 0.25, 0.39, 0.52, 0.53],
            [0.5, 1.1, 1.6, 2.35, 2.85, 3.2, 3.32, 3.5, 3.68, 3.8, 3.85],
        ];

    [Fact]
    public void RealCurves_Pass_WithAndWithoutTheDaysBefore()
    {
        Assert.All(Treasuries, day => Assert.Empty(Slips(day, []).Concat(Slips(day, Before(day)))));
        Assert.All(Treasuries, day => Assert.Null(new CurveScreening(day, Before(day), 15e-4).WholeCurveNotice()));
    }

    [Fact]
    public void RealCurves_SlipOf30Bp_AtAnyInnerTenorFrom2Y_IsNamed()
    {
        var cases =
            from day in Treasuries
            where Before(day).Length > 0
            from quote in day[3..^1]
            from bp in new[] { -30, 30 }
            select (day, quote, bp);

        Assert.All(cases, c =>
            Assert.Equal([$"{c.quote.Tenor}"], Slips(With(c.day, c.quote, c.quote.Rate + (c.bp / 1e4)), Before(c.day)))
        );
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Slip_OrLostSign_WithoutAnEarlierDay_IsNamed(double[] percents)
    {
        var curve = Curve(Tenors, percents);

        Assert.Empty(Slips(curve, []));
        Assert.All(curve[1..^1], quote =>
            Assert.All([quote.Rate + 0.003, quote.Rate - 0.003, -quote.Rate], rate =>
                Assert.Equal([$"{quote.Tenor}"], Slips(With(curve, quote, rate), []))
            )
        );
    }

    [Fact]
    public void StepsAtMeetings_AndAParallelJump_Pass()
    {
        var stepped = Curve(
            "1W 2W 3W 1M 2M 3M 4M 6M 9M 1Y 18M 2Y 3Y 5Y 10Y",
            [0.83, 0.84, 1.25, 1.38, 1.62, 1.94, 2.15, 2.55, 2.98, 3.2, 3.35, 3.3, 3.15, 2.98, 2.93]
        );

        Assert.Empty(Slips(stepped, Yesterday(stepped, 1, -0.005)));
    }

    [Fact]
    public void DayAfterASlip_IsNoSlip()
    {
        var curve = Curve("1Y 2Y 5Y 10Y 20Y 30Y", [3, 3, 3, 3, 3, 3]);
        var slipped = Yesterday(With(curve, curve[4], 0.033), 1, 0);

        Assert.Empty(Slips(curve, [.. slipped, .. Yesterday(curve, 2, 0)]));
    }

    [Theory]
    [InlineData("warn", "curve-outlier", PriceStatus.Priced)]
    [InlineData("exclude", "curve-outlier-excluded", PriceStatus.Priced)]
    [InlineData("fail", "curve-failed", PriceStatus.Failed)]
    internal void Setting_KeepsExcludesOrFails(string action, string code, PriceStatus status)
    {
        var curve = Curve(Tenors, Inverted);
        var (markets, book) = Day.Value(
            [.. With(curve, curve[6], 0.035), ParSwap(10)],
            $$"""{ "Curves": { "USD-SOFR": { "Outliers": "{{action}}" } } }"""
        );

        Assert.Contains("10Y ois quote of 3.5%", Assert.Single(markets.Warnings, w => w.Code.Name() == code).Message);
        Assert.Equal(status, book.Of("T").Status);
        Assert.Equal(action == "exclude", Math.Abs(book.Of("T").Npv ?? 1e6) < 100);
    }

    [Theory]
    [InlineData(0, "curve-unchanged")]
    [InlineData(0.02, "curve-jump")]
    public void WholeCurve_UnchangedOrFarMoved_Warns(double move, string code)
    {
        var curve = Curve(Tenors, Inverted);

        Assert.Equal(
            code,
            Assert.Single(Day.Value([.. curve, .. Yesterday(curve, 1, move)]).Markets.Warnings).Code.Name()
        );
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(30, true)]
    public void Trade_WellBeyondTheLastPillar_IsNamed(int years, bool warns) =>
        Assert.Equal(
            warns,
            Day.Value([.. Curve(Tenors, Inverted)[..7], ParSwap(years)])
                .Book.Warnings.Exists(w => w is { Code: WarningCode.CurveExtrapolated, Subject: "T" })
        );

    private static Trade ParSwap(int years) =>
        Day.Swap("T", Sofr) with
        {
            Start = new(2024, 3, 18),
            End = new(2024 + years, 3, 18),
            Strike = 0.045,
        };

    private static CurveQuote[] Curve(string tenors, double[] percents) =>
        [
            .. tenors
                .Split(' ')
                .Zip(percents, (tenor, rate) => Day.Quote(Sofr, CurveInstrumentType.Ois, tenor, rate / 100)),
        ];

    private static CurveQuote[] With(CurveQuote[] curve, CurveQuote quote, double? rate) =>
        Array.ConvertAll(curve, q => q == quote ? q with { Rate = rate } : q);

    private static CurveQuote[] Yesterday(CurveQuote[] curve, int back, double move) =>
        Array.ConvertAll(curve, q => q with { Date = q.Date.AddDays(-back), Rate = q.Rate + move });

    private static CurveQuote[] Before(CurveQuote[] day) =>
        [
            .. Treasuries
                .SelectMany(other => other)
                .Where(q => q.Date < day[0].Date && q.Date >= day[0].Date.AddDays(-7)),
        ];

    private static List<string> Slips(CurveQuote[] today, CurveQuote[] earlier) =>
        new CurveScreening(today, earlier, 15e-4).Outliers().ConvertAll(slip => $"{slip.Quote.Tenor}");

    [Theory]
    [InlineData(20, false)]
    [InlineData(25, true)]
    public void Trade_BetweenDistantPillarsOfASlopingCurve_IsNamed(int years, bool warns) =>
        Assert.Equal(
            warns,
            Day.Value([.. Curve(Tenors, Inverted), ParSwap(years)])
                .Book.Warnings.Exists(w => w.Code.Name() == "interpolation-coarse")
        );

    [Theory]
    [InlineData(0.003)]
    [InlineData(-0.003)]
    public void FirstSwapAfterTheDeposits_AndALastQuoteThatMovesAlone_AreNamed(double slip)
    {
        var curve = Array.ConvertAll(
            Curve("3M 6M 1Y 2Y 3Y 4Y 5Y 7Y 10Y 20Y 30Y", [2, 2.1, 2.25, 2.45, 2.58, 2.68, 2.76, 2.88, 3, 3.1, 3.05]),
            q =>
                q with
                {
                    Instrument = q.Tenor.Length.Years <= 1 ? CurveInstrumentType.Deposit : CurveInstrumentType.Swap,
                }
        );

        Assert.Equal(["2Y"], Slips(With(curve, curve[3], curve[3].Rate + slip), []));
        Assert.Equal(["30Y"], Slips(With(curve, curve[^1], curve[^1].Rate + slip), Yesterday(curve, 1, 0.0002)));
    }
}
