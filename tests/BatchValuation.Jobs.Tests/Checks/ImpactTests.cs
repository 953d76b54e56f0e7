using BatchValuation.Analytics.Volatility;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Jobs.Tests.Checks;

public class ImpactTests : CheckTest
{
    private const string Butterfly = "butterfly-arbitrage";
    private const double Wing = 0.0025;

    // The hump makes the butterfly's price negative.
    private static readonly double[] Humped = [0.0100, 0.0105, 0.0100];

    // What the middle option costs above the mean of its neighbours, on a notional of 1 and an annuity of 5.
    private static double ButterflyPrice =>
        5 * (Call(0, Humped[1]) - ((Call(-Wing, Humped[0]) + Call(Wing, Humped[2])) / 2));

    [Fact]
    public void Butterfly_WeighsItsPrice_OnTradesWithoutTheirSigns_TheLargestFirst()
    {
        Smile(Mon, Wing, Humped);
        Book($"{Payer("L", 100e6)},long\n{Payer("S", 300e6)},short\n{Bond},long", ",position");
        Ledger.Run(Mon);

        var warning = Found(Mon, Butterfly).Single();
        Assert.Equal((Severity.Check, "EUR", 2), (warning.Severity, warning.Currency, warning.Trades));
        Assert.Equal(1, warning.Impact!.Value / (400e6 * ButterflyPrice), 0.02);
        var cause = Report(Mon).Warnings.Single(cause => cause.Code == Butterfly);
        Assert.Equal(["S", "L"], cause.Trades.Select(trade => trade.TradeId));
        Assert.Equal(3, cause.Trades[0].Impact!.Value / cause.Trades[1].Impact!.Value, 1e-4);
        Ledger.AssertReplays();
    }

    [Theory]
    [InlineData(0.95, Severity.Check)]
    [InlineData(1.05, Severity.Note)]
    internal void Materiality_PartsChecksFromNotes(double shareOfImpact, Severity expected)
    {
        Ledger.Configure($$"""{ "Controls": { "Materiality": {{shareOfImpact * 10e6 * ButterflyPrice}} } }""");
        Smile(Mon, Wing, Humped);
        Book(Payer("T", 10e6));
        Ledger.Run(Mon);

        Assert.Equal(expected, Found(Mon, Butterfly).Single().Severity);
    }

    [Fact]
    public void BookOfSwaps_GetsOnlyNotesAboutVols_WhateverTheMateriality()
    {
        Ledger.Configure("""{ "Controls": { "Materiality": 0 } }""");
        Smile(Mon, Wing, Humped);
        Book(Swap);
        Ledger.Run(Mon);

        Assert.Equal((Severity.Note, 0), Found(Mon, Butterfly).Select(w => (w.Severity, w.Trades)).Single());
        Assert.All(Report(Mon).Checks, check => Assert.True(check.Passed));
    }

    [Fact]
    public void Slip_IsACheckHoweverSmall_WhereATradeReadsIt()
    {
        Ledger.Market($"{Mon} {Tue}", rate: 0.01);
        Book(Bond);
        Ledger.Run($"{Mon} {Tue}");

        // The bond reads the discount curve alone. A usual day is 5 bp.
        var curves = Found(Tue, "curve-unchanged").ToLookup(warning => warning.Severity);
        var years = (new DateOnly(2027, 6, 11).DayNumber - Ledger.Date(Tue).DayNumber) / 365.0;
        Assert.Equal(Ledger.Settings.Market(Ledger.Eur).DiscountCurve, curves[Severity.Check].Single().Subject);
        Assert.Equal(5e-4 * years * BondValue(Tue, 0.01), curves[Severity.Check].Single().Impact!.Value, 1.0);
        Assert.Equal(Ledger.Eur, curves[Severity.Note].Single().Subject);
        Assert.Equal(Severity.Note, Found(Tue, "surface-unchanged").Single().Severity);
    }

    [Fact]
    public void Slip_InTheCurvesThatSetACashSettlement_IsACheck()
    {
        Ledger.Market($"{Tue} {Wed}");
        Book($"{Expiring},cash-price", ",settlement");
        Ledger.Events($"{Wed},T,exercise,,,{Wed}");
        Ledger.Run($"{Tue} {Wed}");

        Assert.Equal([Severity.Check, Severity.Check], Found(Wed, "curve-unchanged").Select(w => w.Severity));
        Assert.Equal(Severity.Note, Found(Wed, "surface-unchanged").Single().Severity);
    }

    [Fact]
    public void Acknowledgement_ReachesEveryDayOfABackfill_WhoseDaysArePublishedTogether()
    {
        Ledger.Configure("""{ "Controls": { "Materiality": 1 } }""");
        var days = Week.Split(' ');
        foreach (var date in days)
            Smile(date, Wing, Humped);
        Book(Payer("T", 10e6));
        Ledger.Run(Mon);
        Acknowledge(Mon, Butterfly);
        Ledger.Backfill(Tue, Fri);

        Assert.All(days, date => Assert.Equal("test", Found(date, Butterfly).Single().AcknowledgedBy));
    }

    [Fact]
    public void StaleVols_WeighTwoPercentOfAnOptionAtTheMoney()
    {
        Smile(Mon, 0.01, [0.0101, 0.01, 0.0101]);
        Smile(Tue, 0.01, [0.0101, 0.01, 0.0101]);
        Book(Payer("T", 1e6));
        Ledger.Run($"{Mon} {Tue}");

        var warning = Found(Tue, "surface-unchanged").Single();
        Assert.Equal(Severity.Check, warning.Severity);
        Assert.Equal(0.02, warning.Impact!.Value / Ledger.Npv(Tue), 5e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PoorFit_WeighsItsErrorAtTheStrike_UnlessTheEngineReturnsTheQuotes(bool residuals)
    {
        Ledger.Configure(
            $$"""
            { "Engines": { "own": { "Model": "sabr", "Residuals": {{(residuals ? "true" : "false")}} } },
              "Routing": { "swaption": ["own"] }, "Controls": { "Materiality": 1 } }
            """
        );
        Smile(Mon, 0.005, [0.0106, 0.0114, 0.0100, 0.0114, 0.0106]);
        Book(Payer("T", 10e6, strike: 0.005));
        Ledger.Run(Mon);

        var warning = Found(Mon, "poor-fit").Single();
        var offQuote = Math.Abs(Ledger.Npv(Mon) - (10e6 * 5 * Call(0.005, 0.0114)));
        Assert.Equal(residuals ? Severity.Note : Severity.Check, warning.Severity);
        Assert.Equal(offQuote, warning.Impact ?? 0, residuals ? 1 : 0.1 * offQuote);
    }

    [Fact]
    public void WithoutSensitivities_AWarningThatCannotBeWeighedIsACheck()
    {
        Ledger.Configure("""{ "Risk": { "Sensitivities": false } }""");
        Smile(Mon, Wing, Humped);
        Book(Payer("T", 1e6));
        Ledger.Run(Mon);

        Assert.Equal((Severity.Check, null), Found(Mon, Butterfly).Select(w => (w.Severity, w.Impact)).Single());
    }

    [Fact]
    public void Impact_DoesNotDependOnHowTheBookIsCutIntoChunks()
    {
        Smile(Mon, Wing, Humped);
        Book(string.Join('\n', Enumerable.Range(1, 25).Select(i => Payer($"T{i}", i * 1e6, i * 1e-4))));
        Ledger.Run(Mon);
        var whole = (Found(Mon, Butterfly).Single(), Report(Mon).Warnings.Single(c => c.Code == Butterfly).Trades);

        Ledger.Configure("""{ "Worker": { "ChunkSize": 4 } }""");
        Ledger.Run(Ledger.Date(Mon), force: true);

        Assert.Equal(
            7,
            Ledger.Db.Scalar<long>(
                "SELECT count(*) FROM valuation.chunks WHERE run_id = $1",
                Ledger.Official(Mon).RunId
            )
        );
        Assert.Equal(whole.Item1, Found(Mon, Butterfly).Single());
        Assert.Equal(whole.Trades, Report(Mon).Warnings.Single(cause => cause.Code == Butterfly).Trades);
    }

    [Fact]
    public void Acknowledgement_SurvivesADayWithoutQuotes_AndLapsesWhenTheImpactHasDoubled()
    {
        Ledger.Configure("""{ "Controls": { "Materiality": 1 } }""");
        Smile(Mon, Wing, Humped);
        Ledger.Market(Tue, vol: null);
        Smile(Wed, Wing, Humped);
        Smile(Thu, Wing, Humped);
        Book(Payer("T", 10e6));
        Ledger.Run(Mon);
        Acknowledge(Mon, Butterfly);
        Book($"{Payer("U", 8e6)},{Wed}\n{Payer("V", 4e6)},{Thu}", ",trade_date");
        Ledger.Run($"{Tue} {Wed} {Thu}");

        Assert.Empty(Found(Tue, Butterfly));
        Assert.Equal("test", Found(Wed, Butterfly).Single().AcknowledgedBy);
        Assert.Null(Found(Thu, Butterfly).Single().AcknowledgedBy);
    }

    [Fact]
    public void Acknowledgement_EndsOnADayWhoseQuotesAreSound()
    {
        Ledger.Configure("""{ "Controls": { "Materiality": 1 } }""");
        Smile(Mon, Wing, Humped);
        Smile(Tue, Wing, [0.0101, 0.01, 0.0101]);
        Smile(Wed, Wing, Humped);
        Book(Payer("T", 10e6));
        Ledger.Run(Mon);
        Acknowledge(Mon, Butterfly);
        Ledger.Run($"{Tue} {Wed}");

        Assert.Null(Found(Wed, Butterfly).Single().AcknowledgedBy);
    }

    [Fact]
    public void BackfillWithoutABook_SumsUpItsNotesByCodeAndMonth()
    {
        foreach (var date in new[] { "2024-04-29", "2024-04-30", "2024-05-02" })
            Smile(date, Wing, Humped);
        Ledger.Backfill("2024-04-29", "2024-05-02");

        var backfill = Ledger.Db.Scalar<long>("SELECT id FROM valuation.backfills");
        Assert.Equal(
            [("2024-04", 2, 2), ("2024-05", 1, 1)],
            from sum in Ledger.Db.Database.Use(c => NoteSum.OfBackfill(c, backfill))
            where sum.Code == Butterfly
            select (sum.Period, (int)sum.Days, (int)sum.Notes)
        );
    }

    private static double Call(double strike, double vol) => Bachelier.Price(OptionType.Call, 0, strike, 1, vol);
}
