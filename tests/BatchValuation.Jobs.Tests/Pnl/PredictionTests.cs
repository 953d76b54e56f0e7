using BatchValuation.Storage.Runs;

namespace BatchValuation.Jobs.Tests.Pnl;

public class PredictionTests : LedgerTest
{
    private const string Option = $"T,A,swaption,{Ledger.Eur},payer,1000000,0.01,2025-05-13,2025-05-15,2030-05-15";

    [Fact]
    public void Prediction_OfABond_IsItsCarryAndItsDuration()
    {
        Move(Bond);

        // 1,123 days are left on Tuesday.
        var expected = BondValue(Tue, 0.01) - BondValue(Mon, 0.01) - (BondValue(Mon, 0.01) * 1123 / 365 * 0.002);
        Assert.Equal(expected, Ledger.Pnl(Tue).Predicted!.Value, 1.0);
        Assert.Equal(
            BondValue(Tue, 0.012) - BondValue(Mon, 0.01) - expected,
            Ledger.Pnl(Tue).PredictionGap!.Value,
            1.0
        );
        Assert.Equal(
            Ledger.Pnl(Tue).Predicted!.Value,
            Ledger.Rows(ResultTable.Totals, Tue).Single().Predicted!.Value,
            Cent
        );
    }

    [Fact]
    public void Prediction_OfAnOption_HasItsGammaAndItsVega()
    {
        Move(Option);

        // Bachelier's gamma makes 380 of this day, and its vega 970.
        Assert.InRange(Ledger.Pnl(Tue).PredictionGap!.Value, -100, 100);
        Assert.Empty(Ledger.Warnings(Tue));
    }

    [Theory]
    [InlineData(Bond, 0)]
    [InlineData(Bond, -1)]
    [InlineData(Option, 2)]
    public void FalsifiedBuckets_TripTheControl(string trade, double factor)
    {
        Move(trade, () =>
            Ledger.Db.Execute(
                "UPDATE valuation.prices SET bucket_amounts = ARRAY(SELECT $1 * unnest(bucket_amounts))",
                factor
            )
        );

        Assert.Equal(["prediction-gap"], Ledger.Warnings(Tue));
        Assert.Equal(0, Ledger.Pnl(Tue).Unexplained!.Value, Cent);
    }

    [Theory]
    [InlineData(Bond)]
    [InlineData(Option)]
    public void FalsifiedPrice_IsUnexplained(string trade)
    {
        Move(trade, () => Ledger.Db.Execute("UPDATE valuation.prices SET npv = npv + 500"));

        Assert.Equal(-500, Ledger.Pnl(Tue).Unexplained!.Value, Cent);
        Assert.Contains("unexplained-pnl", Ledger.Warnings(Tue));
    }

    [Fact]
    public void FalsifiedTheta_TripsTheControl_AndLeavesTheTimeStepRight()
    {
        Move(Bond, () => Ledger.Db.Execute("UPDATE valuation.prices SET theta = 5000"));

        Assert.Equal(BondValue(Tue, 0.01) - BondValue(Mon, 0.01), Ledger.Pnl(Tue).Time!.Value, Cent);
        Assert.Equal(["prediction-gap"], Ledger.Warnings(Tue));
    }

    // Predictions of 1 to 250, against the same, the same turned round, and the same shifted by so many ranks.
    [Theory]
    [InlineData("0", 1, 0, "green")]
    [InlineData("251 - 2 * n", -1, 0, "red")]
    [InlineData("25", 1, 0.1, "amber")]
    [InlineData("35", 1, 0.14, "red")]
    public void AttributionTest_GivesBaselsFigures(string gap, double spearman, double distance, string zone)
    {
        Move(Bond);
        Ledger.AddEarlierRuns(Ledger.Official(Tue).RunId, 249);
        Ledger.Db.Execute(
            $"""
            INSERT INTO valuation.totals (run_id, book, currency, trades, failed_trades, carried_trades,
                trades_without_risk, trades_without_profit, predicted, prediction_gap)
            SELECT 1000 + n, 'A', 'EUR', 1, 0, 0, 0, 0, n, {gap} FROM generate_series(1, 249) n;
            UPDATE valuation.totals SET (predicted, prediction_gap) = (SELECT n, {gap} FROM (VALUES (250)) own (n))
            WHERE run_id = 2
            """
        );

        var total = Ledger.Table("attribution", Tue).Single(row => row["book"] == "");
        Assert.Equal(("250", zone), (total["days"], total["zone"]));
        Assert.Equal(spearman, total.Number("spearman"), 1e-12);
        Assert.Equal(distance, total.Number("kolmogorov_smirnov"), 1e-12);
    }

    // Rates rise by 20 bp, and vols by 5.
    private void Move(string trade, Action? overnight = null)
    {
        Ledger.Market(Mon, rate: 0.01);
        Ledger.Market(Tue, rate: 0.012, vol: 0.0105);
        Book(trade);
        Ledger.Run(Mon);
        overnight?.Invoke();
        Ledger.Run(Tue);
    }
}
