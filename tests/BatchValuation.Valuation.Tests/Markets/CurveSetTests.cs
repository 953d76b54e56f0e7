using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using static BatchValuation.Analytics.Bootstrapping.CurveInstrumentType;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Markets;

public class CurveSetTests
{
    private static readonly InputRow[] Sofr =
    [
        Quote("USD-SOFR", Ois, "1Y", 0.05),
        Quote("USD-SOFR", Ois, "10Y", 0.04),
        Day.Swap("USD", "USD-SOFR"),
    ];

    [Fact]
    public void Curves_ForwardCurveSortsFirst_IsStillBuiltOnItsDiscountCurve()
    {
        const string Settings =
            """{ "Markets": { "EUR-EURIBOR-6M": { "DiscountCurve": "Z-OIS", "ForwardCurve": "A-6M" } } }""";
        var par = Day.Swap("PAR") with { Start = new(2024, 3, 18), End = new(2034, 3, 18), Strike = 0.03 };

        var (markets, book) = Value(
            [
                Quote("A-6M", Deposit, "6M", 0.039),
                Quote("A-6M", Fra, "6Mx12M", 0.036),
                Quote("A-6M", CurveInstrumentType.Swap, "10Y", 0.03),
                Quote("Z-OIS", Ois, "1Y", 0.035),
                Quote("Z-OIS", Ois, "12Y", 0.01),
                par,
            ],
            Settings
        );

        Assert.Equal(5, markets.Curves.Count);
        Assert.All(markets.Curves, row => Assert.InRange(row.Error, -1e-12, 1e-12));
        Assert.Equal(0, book.Of("PAR").Npv!.Value, 1e-5);
    }

    [Fact]
    public void Curves_TwoQuotesOnOnePillar_FailThatCurveAndSpareOtherMarkets() =>
        AssertOnlyEuriborFails(
            [.. Flat("EUR-ESTR", 0.02), Quote(Euribor, Zero, "1Y", 0.02), Quote(Euribor, Zero, "2025-03-14", 0.03)],
            "{}",
            "share the pillar 2025-03-14"
        );

    [Fact]
    public void Curves_QuoteThatCannotBeMet_FailsThatCurveAndThoseOnIt() =>
        AssertOnlyEuriborFails(
            [
                Quote("EUR-ESTR", Ois, "10Y", 0.01),
                Quote("EUR-ESTR", Ois, "11Y", 0.4),
                Quote(Euribor, CurveInstrumentType.Swap, "5Y", 0.02),
            ],
            "{}",
            "curve EUR-ESTR failed: the 11Y ois quote of 0.4 cannot be met"
        );

    [Fact]
    public void Curves_ThatNeedEachOther_AreSolvedTogether()
    {
        var markets = Value(
            [Quote("EUR-ESTR", Ois, "5Y", 0.02), Quote(Euribor, CurveInstrumentType.Swap, "5Y", 0.03)],
            """{ "Markets": { "EUR-ESTR": { "DiscountCurve": "EUR-EURIBOR-6M" } } }"""
        ).Markets;

        Assert.Equal(2, markets.Curves.Count(row => Math.Abs(row.Error) < 1e-12));
    }

    [Fact]
    public void Curves_ParQuotesOfAnUnplacedCurve_AskForItsIndex()
    {
        InputRow[] quotes = [Quote("MYSTERY", Deposit, "6M", 0.02)];

        Assert.Contains("set Curves.MYSTERY.Index", Assert.Single(Value(quotes).Markets.Warnings).Message);
        Assert.Equal(
            new DateOnly(2024, 9, 16),
            Assert
                .Single(Value(quotes, """{ "Curves": { "MYSTERY": { "Index": "GBP-SONIA" } } }""").Markets.Curves)
                .Pillar
        );
    }

    private static void AssertOnlyEuriborFails(InputRow[] quotes, string settings, string cause)
    {
        var (markets, book) = Value([.. quotes, .. Sofr, Day.Swap("EUR")], settings);

        Assert.Contains(markets.Warnings, w =>
            w is { Code: WarningCode.CurveFailed, Subject: Euribor } && w.Message.Contains(cause)
        );
        Assert.Equal((PriceStatus.Failed, null), (book.Of("EUR").Status, book.Of("EUR").Npv));
        Assert.Contains(cause, book.Of("EUR").Message);
        Assert.Equal(PriceStatus.Priced, book.Of("USD").Status);
    }
}
