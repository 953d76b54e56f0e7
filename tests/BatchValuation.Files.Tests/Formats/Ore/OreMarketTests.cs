using System.Text.RegularExpressions;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Tests.Formats.Ore;

public sealed class OreMarketTests : ImportTest
{
    public const string Market = """
        # a comment
        20200116 MM/RATE/EUR/2D/6M -0.003
        20200116 FRA/RATE/EUR/3M/6M -0.002
        20200116 IR_SWAP/RATE/EUR/2D/6M/5Y 0.001
        20200116 IR_SWAP/RATE/EUR/2D/3M/5Y 0.0005
        20200116 IR_SWAP/RATE/EUR/ESTER/2D/1D/5Y -0.001
        20200116 IR_SWAP/RATE/EUR/2D/1D/5Y -0.0002
        20200116 ZERO/RATE/GBP/GBP-SONIA/A365/2Y 0.007
        20200116 DISCOUNT/RATE/SEK/SEK-STIBOR-3M/2021-01-18 0.998
        20200116 SWAPTION/RATE_SLNVOL/GBP/1Y/5Y/ATM 0.3
        20200116 SWAPTION/RATE_SLNVOL/GBP/1Y/5Y/Smile/-0.005 0.35
        20200116 SWAPTION/SHIFT/GBP/5Y 0.02
        20200116 CAPFLOOR/RATE_NVOL/EUR/5Y/6M/0/0/0.01 0.004
        20200116 CAPFLOOR/RATE_NVOL/EUR/5Y/6M/1/1/0 0.003
        20200116 FX/RATE/EUR/USD 1.1
        2020-01-15 EUR-EURIBOR-6M -0.0033
        """;

    [Theory]
    [InlineData(' ')]
    [InlineData(',')]
    [InlineData('\t')]
    public void Market_EachKind_GoesToItsCurveOrIndex(char separator)
    {
        var rows = Read(Market.Replace(' ', separator));

        Assert.Equal(
            [
                "EUR-EURIBOR-6M Deposit 6M -0.003",
                "EUR-EURIBOR-6M Fra 3Mx9M -0.002",
                "EUR-EURIBOR-6M Swap 5Y 0.001",
                "EUR-EURIBOR-3M Swap 5Y 0.0005",
                "EUR-ESTR Ois 5Y -0.001",
                "GBP-SONIA Zero 2Y 0.007",
                "SEK-STIBOR-3M Discount 2021-01-18 0.998",
            ],
            rows.OfType<CurveQuote>().Select(q => $"{q.Curve} {q.Instrument} {q.Tenor} {q.Rate}{q.DiscountFactor}")
        );
        Assert.Equal(
            [("GBP-SONIA", 0, 0.3, 0.02), ("GBP-SONIA", -0.005, 0.35, 0.02)],
            rows.OfType<SwaptionVol>().Select(q => (q.Index, q.Offset!.Value, q.Vol, q.Shift!.Value))
        );
        Assert.Equal([0.01, null], rows.OfType<CapVol>().Select(q => q.Strike));
        Assert.Equal(new Fixing(Day.AddDays(-1), Euribor, -0.0033), rows[^1]);
        Assert.Contains("passed over 1 quotes of other instruments and asset classes: FX (1)", Report);
    }

    [Fact]
    public void OvernightDeposit_StartsToday()
    {
        var quote = (CurveQuote)Read("2024-03-15,MM/RATE/USD/SOFR/0D/1D,0.053").Single();

        Assert.Equal("3D", $"{quote.Tenor}");
        Assert.Equal(1 + (0.053 * 3 / 360), Math.Exp(quote.Rate!.Value * 3 / 365), 1e-15);
    }

    [Theory]
    [InlineData("IR_SWAP/RATE/USD/2D/1D/5Y", "IR_SWAP/RATE/USD/0D/1D/7Y", "must not be mixed")]
    [InlineData("SWAPTION/RATE_NVOL/GBP/1Y/5Y/ATM", "SWAPTION/RATE_LNVOL/GBP/2Y/5Y/ATM", "must not be mixed")]
    [InlineData("IR_SWAP/RATE/EUR/2D/6M/1Y", "FRA/RATE/EUR/6M/6M", "end on the same date")]
    public void TwoSets_AreRefused_WithSettingsThatSettleIt(string first, string second, string cause)
    {
        var text = $"20200116 {first} 0.01\n20200116 {second} 0.02";
        var refusal = Refusal(text);

        Assert.Contains(cause, refusal);
        Assert.Single(Read(text, With(Regex.Match(refusal, @"\{.*\}").Value)));
    }

    [Fact]
    public void Settings_MapAKeyToACurve_BeforeAnyOther() =>
        Assert.Equal(
            -0.0002,
            Read(Market, With("""{ "Import": { "OreKeys": { "IR_SWAP/RATE/EUR/2D/1D": "EUR-ESTR" } } }"""))
                .OfType<CurveQuote>()
                .Single(q => q.Curve == "EUR-ESTR")
                .Rate
        );

    [Theory]
    [InlineData("20200116 SWAPTION/RATE_SLNVOL/GBP/1Y/5Y/ATM 0.3", "no SHIFT key")]
    [InlineData("20200116 SWAPTION/RATE_NVOL/EUR/1Y/5Y/ATM 0.005", "--index")]
    [InlineData("20200116 IR_SWAP/RATE/EUR/2D/6M/5Y 1.5", "not plausible")]
    [InlineData("20200116 IR_SWAP/RATE/EUR/2D/6M/5Y NaN\n20200116 IR_SWAP/RATE/EUR/2D/6M/7Y 0.01", "line 1")]
    [InlineData("20200116 FX/RATE/EUR/USD 1.1", "FX (1)")]
    public void Market_InDoubt_IsRefusedByName(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    private static ImportOptions With(string json) =>
        SettingsNode
            .Read(SettingsDocument.Parse(json, "test"), "test", root => new ImportSettings(root["Import"]))
            .Options(NoFlags.Settings);

    [Fact]
    public void FuturesDatedOisAndBasisSwaps_FeedCurvesOnlyWhenAsked()
    {
        const string Text = """
            20240319 IR_SWAP/RATE/USD/2D/1D/5Y 0.04
            20240319 OI_FUTURE/PRICE/USD/2024-09/XCME:SRA/3M 94.855
            20240319 IR_SWAP/RATE/USD/20240320/1D/20240501 0.053
            20240319 BASIS_SWAP/BASIS_SPREAD/6M/3M/EUR/5Y 0.001
            """;

        var quotes = Read(Text, NoFlags with { AllInstruments = true }).Cast<CurveQuote>();

        Assert.Equal(
            [
                "USD-SOFR 5Y ",
                "USD-SOFR 2024-06 94.855",
                "USD-SOFR 2024-03-20x2024-05-01 ",
                $"EUR-EURIBOR-3M 5Y {Euribor}",
            ],
            quotes.Select(q => $"{q.Curve} {q.Tenor} {q.Price}{q.Against}")
        );
        Assert.Single(Read(Text));
    }
}
