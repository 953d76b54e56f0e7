using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Var;

/// <summary>Histories whose quotes are not those of today.</summary>
public class VarHistoryTests
{
    private const string Index = "USD-SOFR";
    private static readonly DateOnly Today = new(2024, 3, 19);
    private static readonly DateOnly Yesterday = Today.AddDays(-1);
    private static readonly Trade Bond = new("T", "A", TradeType.ZeroBond, Index, 1e6, Today, new(2029, 3, 19))
    {
        PaymentLag = 0,
    };

    // Flat zero rates rose to 3% from 2.9%, and from 2.5% at the one date that both days have by chance.
    [Fact]
    public void DiscountFactors_ForOtherDatesEachDay_MoveByTheirZeroRates()
    {
        var day = Case(
                [.. Factors(Yesterday, 0.025, 31), .. Factors(Yesterday, 0.029, 730, 3650)],
                Factors(Today, 0.03, 30, 730, 3650)
            )
            .Day();

        var years = Today.YearsTo(Bond.End);
        Assert.Equal(
            1e6 * (Math.Exp(-0.031 * years) - Math.Exp(-0.03 * years)),
            day.Price([Bond]).VarParts.Single().Amounts.Single() / VarPartRow.Units,
            0.01
        );
        Assert.Empty(day.Var!.Warnings);
    }

    [Fact]
    public void DiscountFactors_WithNoDateInCommon_AreAScenarioAllTheSame()
    {
        var day = Case(Factors(Yesterday, 0.029, 730, 3650), Factors(Today, 0.03, 730, 3650)).Day();

        Assert.InRange(day.Price([Bond]).VarParts.Single().Amounts.Single() / VarPartRow.Units, -4300, -4290);
    }

    [Theory]
    [InlineData("2Y", "only 0 of their 3 quotes were also quoted the day before, so that day's change is lost")]
    [InlineData("1Y", "only 1 of their 3 quotes were also quoted the day before, so those stand for all")]
    public void Curve_ThatChangesItsKindOfQuote_IsNamedWithTheDay(string earlierSwap, string expected)
    {
        List<CurveQuote> before =
        [
            Zero(Yesterday, "5Y", 0.029),
            Zero(Yesterday, "10Y", 0.029),
            Ois(Yesterday, earlierSwap),
        ];

        var day = Case(before, [Ois(Today, "1Y"), Ois(Today, "5Y"), Ois(Today, "10Y")]).Day();

        Assert.Contains(
            new WarningRow(WarningCode.VarHistory, "USD-SOFR rates", $"on 2024-03-19 {expected}"),
            day.Var!.Warnings
        );
    }

    // The vols at fixed strikes stood still while rates rose by 20 bp, so the whole ATM change was the slide.
    [Theory]
    [InlineData(0.2, 0, true)]
    [InlineData(0.02, 5e-4, false)]
    public void FixedStrikes_WarnWhereTheSlideIsMuchOfTheAtmChange(double skew, double rise, bool warns)
    {
        var plain = Case([Zero(Yesterday, "10Y", 0.028)], [Zero(Today, "10Y", 0.03)]);
        var history = plain.Data.History with { SwaptionVols = Vols(Yesterday, 0.01) };

        var day = (
            plain with
            {
                Data = plain.Data with { SwaptionVols = Vols(Today, 0.01 + rise), History = history },
            }
        ).Day();

        Assert.Equal(
            warns ? ["USD-SOFR swaption vols"] : [],
            day.Var!.Warnings.Where(w => w.Code.Name() == "var-skew").Select(w => w.Subject)
        );

        SwaptionVol[] Vols(DateOnly date, double level) =>
            [
                .. Enumerable
                    .Range(-2, 5)
                    .Select(i => new SwaptionVol(
                        date,
                        Index,
                        Tenor.Parse("1Y"),
                        Tenor.Parse("5Y"),
                        null,
                        0.03 + (0.005 * i),
                        VolType.Normal,
                        level + (skew * 0.005 * i)
                    )),
            ];
    }

    private static Case Case(List<CurveQuote> before, List<CurveQuote> now) =>
        new(
            new MarketData(Today, now, [], [], []) { History = new(Today, before, [], []) },
            [Bond],
            """{ "Var": { "Days": 1 } }"""
        );

    private static CurveQuote Zero(DateOnly date, string tenor, double rate) =>
        new(date, Index, CurveInstrumentType.Zero, CurveTerm.Parse(tenor), rate);

    private static CurveQuote Ois(DateOnly date, string tenor) =>
        new(date, Index, CurveInstrumentType.Ois, CurveTerm.Parse(tenor), 0.03);

    private static List<CurveQuote> Factors(DateOnly date, double rate, params int[] days) =>
        [
            .. days.Select(ahead => new CurveQuote(
                date,
                Index,
                CurveInstrumentType.Discount,
                new CurveTerm(null, default, date.AddDays(ahead)),
                null,
                Math.Exp(-rate * ahead / 365)
            )),
        ];
}
