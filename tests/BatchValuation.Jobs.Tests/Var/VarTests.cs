namespace BatchValuation.Jobs.Tests.Var;

public class VarTests : LedgerTest
{
    private const string Settings =
        """{ "Var": { "Days": 4, "Confidence": 0.5, "ShortfallConfidence": 0.5 }, "ReportingCurrency": "USD" }""";

    // The changes are +10, -30, +20 and +40 bp, and Friday's rate is 1.4%.
    private static readonly double[] Rates = [0.01, 0.011, 0.008, 0.01, 0.014];

    public VarTests()
    {
        Ledger.Configure(Settings);
        foreach (var (date, rate) in Week.Split(' ').Zip(Rates))
        {
            Ledger.Market(date, rate: rate);
            Ledger.Import($"date,pair,rate\n{date},EURUSD,{(date == Fri ? "1" : "1.25")}");
        }
        Book(Bond);
    }

    [Fact]
    public void Var_IsAQuantileOfFullRevaluations_AndIsBacktested()
    {
        Ledger.Run($"{Thu} {Fri}");

        var (total, converted) = (Total("var", "EUR"), Total("var", "USD"));
        Assert.Equal(Loss(0.002), total.Number("var"), Cent);
        Assert.Equal((Loss(0.002) + Loss(0.004)) / 2, total.Number("expected_shortfall"), Cent);
        Assert.Equal(
            (Loss(0.002) + BondValue(Fri, 0.014) - (0.8 * BondValue(Fri, 0.018))) / 2,
            converted.Number("expected_shortfall"),
            Cent
        );
        Assert.Equal(("true", "1"), (Total("backtest", "EUR")["exception"], Total("backtest", "EUR")["exceptions"]));
        Assert.Equal(
            BondValue(Fri, 0.014) - BondValue(Fri, 0.01),
            Total("backtest", "EUR").Number("hypothetical_pnl"),
            Cent
        );
        Assert.Contains("it has 3 of the 4 days", Ledger.Export("warnings", Thu));
    }

    [Fact]
    public void CorrectedHistory_OutdatesTheRun_WhichStillReplays()
    {
        Ledger.Run(Fri);

        Ledger.Market(Tue, rate: 0.02);

        Assert.NotNull(Ledger.Official(Fri).OutdatedReason);
        Ledger.AssertReplays();
    }

    [Fact]
    public void FixedWindow_TakesItsOwnDays_AndNamesTheTradeBehindTheLoss()
    {
        Ledger.Configure($$"""{ "Var": { "Days": 2, "Until": "{{Wed}}" } }""");
        Ledger.Run(Fri);

        Assert.Equal([Tue, Wed], Ledger.Table("var-pnl", Fri).Select(row => row["scenario_date"]).Distinct());
        Assert.Equal(Loss(0.001), Total("var", "EUR").Number("var"), Cent);
        Assert.Equal(
            ("T", Tue),
            (Total("var-contributors", "EUR")["trade_id"], Total("var-contributors", "EUR")["scenario_date"])
        );
        Assert.Equal(-Loss(0.001), Total("var-contributors", "EUR").Number("pnl"), Cent);
    }

    [Theory]
    [InlineData(3, "green")]
    [InlineData(4, "yellow")]
    [InlineData(8, "yellow")]
    [InlineData(9, "red")]
    public void TrafficLight_CountsTheExceptionsOf250Days(int earlierExceptions, string zone)
    {
        var run = Ledger.Run($"{Thu} {Fri}");
        Ledger.AddEarlierRuns(run, 300);

        // The 249 before Friday count, and Friday is an exception itself. The oldest fifty would all be.
        Ledger.Db.Execute(
            """
            INSERT INTO valuation.market_pnl (run_id, book, currency, pnl)
            SELECT id, '', 'EUR', CASE WHEN id - 1000 <= $1 OR id - 1000 > 249 THEN -1e9 ELSE 0 END
            FROM valuation.runs WHERE id > 1000
            """,
            earlierExceptions
        );

        Assert.Equal(("250", zone), (Total("backtest", "EUR")["days"], Total("backtest", "EUR")["zone"]));
    }

    [Fact]
    public void History_WithAHoleOrARepeatedWeekend_SaysSoOrSkipsIt()
    {
        Ledger.Market("2024-05-18 2024-05-19", rate: 0.014);
        Ledger.Market("2024-05-23", rate: 0.02);
        Ledger.Run($"{Fri} 2024-05-23");

        Assert.Equal(
            [Wed, Thu, Fri, "2024-05-23"],
            Ledger.Table("var-pnl", "2024-05-23").Select(row => row["scenario_date"]).Distinct()
        );
        Assert.Contains(
            "their change on 2024-05-23 is that of 4 business days",
            Ledger.Export("warnings", "2024-05-23")
        );
        Assert.All(Ledger.Table("backtest", "2024-05-23"), row =>
            Assert.Equal(("", "0"), (row["exception"], row["days"]))
        );
    }

    [Fact]
    public void CarriedBook_HasNoVar_AndNoVerdictOnThatDayOrTheNext()
    {
        const string Holiday = "2024-05-01";
        Ledger.Market("2024-04-29", rate: 0.01);
        Ledger.Market("2024-04-30", rate: 0.011);
        Ledger.Market($"2024-04-30 {Holiday}", index: Ledger.Usd);
        Ledger.Market("2024-05-02", rate: 0.0111);
        Ledger.Run($"2024-04-30 {Holiday} 2024-05-02");

        Assert.All(Ledger.Table("var", Holiday), row => Assert.Equal(("", "1"), (row["var"], row["trades_left_out"])));
        Assert.Equal(
            ["", "", "", ""],
            new[] { Holiday, "2024-05-02" }
                .SelectMany(date => Ledger.Table("backtest", date))
                .Select(row => row["exception"])
        );
        Assert.Contains($"var-incomplete,{Ledger.Eur} trades", Ledger.Export("warnings", Holiday));
    }

    private static double Loss(double rise) => BondValue(Fri, 0.014) - BondValue(Fri, 0.014 + rise);

    private CsvRow Total(string table, string currency) =>
        Csv.Parse(Ledger.Export(table, Fri)).Single(row => row["book"] == "" && row["currency"] == currency);
}
