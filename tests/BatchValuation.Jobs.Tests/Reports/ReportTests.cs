using BatchValuation.Storage.Runs;

namespace BatchValuation.Jobs.Tests.Reports;

public class ReportTests : LedgerTest
{
    [Fact]
    public void PeriodProfit_StartsAgainWithEachMonthAndYear()
    {
        string[] dates = ["2023-12-28", "2023-12-29", "2024-01-31", "2024-02-01", "2024-02-02"];
        Ledger.Market(string.Join(' ', dates), 0.03);
        Book(Bond);
        Ledger.Run(string.Join(' ', dates));

        var line = Assert.Single(Ledger.Table("period-pnl", dates[4]));
        Assert.Equal(Since(dates[3]), line.Number("day"), Cent);
        Assert.Equal(Since(dates[2]), line.Number("month_to_date"), Cent);
        Assert.Equal(Since(dates[1]), line.Number("year_to_date"), Cent);

        double Since(string date) => BondValue(dates[4], 0.03) - BondValue(date, 0.03);
    }

    [Fact]
    public void ReportingCurrency_KeepsTheFxEffectApart_AndNamesAMissingRate()
    {
        Ledger.Configure("""{ "ReportingCurrency": "GBP" }""");
        Ledger.Market(Mon, 0.05, index: Ledger.Usd);
        Ledger.Market($"{Tue} {Wed}", 0.04, index: Ledger.Usd);
        Book($"{Bond.Replace(Ledger.Eur, Ledger.Usd)},0", ",payment_lag");

        // The layout of the ECB's history file, with made-up rates.
        Ledger.Import($"Date,USD,JPY,CYP,GBP,\n{Tue},1.25,160,N/A,0.75,\n{Mon},1.00,161,N/A,0.80,");
        Ledger.Run($"{Mon} {Tue} {Wed}");

        var (total, opening, closing) = (
            Ledger.Rows(ResultTable.Totals, Tue)[0],
            BondValue(Mon, 0.05),
            BondValue(Tue, 0.04)
        );
        Assert.Equal(0.6 * closing, total.ReportingNpv!.Value, Cent);
        Assert.Equal(0.6 * (closing - opening), total.ReportingProfit!.Value, Cent);
        Assert.Equal(-0.2 * opening, total.FxEffect!.Value, Cent);
        Assert.Null(Ledger.Rows(ResultTable.Totals, Wed)[0].ReportingNpv);
        Assert.Contains("there is no GBPUSD or USDGBP rate for 2024-05-15", Ledger.Export("warnings", Wed));
        Assert.Equal("", Ledger.Table("period-pnl", Wed)[0]["reporting_month_to_date"]);
    }

    [Fact]
    public void CashFlowsUpcomingCounterpartiesAndMarks_ShowTheBook()
    {
        Ledger.Market(Mon);
        Book($"{Swap},Bank,1500,{Thu}\n{Expiring.Replace("T,A", "O,A")},Fund,,", ",counterparty,premium,premium_date");
        Ledger.Import($"date,trade_id,source,npv\n{Mon},T,Bank,37000\n{Mon},T,Agent,38400");
        Ledger.Run(Mon);

        var flows = Ledger
            .Table("cash-flows", Mon)
            .FindAll(flow => flow["trade_id"] == "T" && flow["is_fixed"] == "true");
        Assert.Equal(
            [(Thu, -1500), ("2026-06-11", 20000), ("2027-06-11", 20000)],
            flows.Select(flow => (flow["payment_date"], Math.Round(flow.Number("present_value"), 2)))
        );
        Assert.Equal(
            [$"O {Wed} expiry ", $"T {Thu} payment -1500"],
            Ledger.Table("upcoming", Mon).Select(row => $"{row["trade_id"]} {row["due"]} {row["what"]} {row["amount"]}")
        );
        Assert.Equal(200, Ledger.Table("upcoming", Mon)[0].Number("moneyness_bp"), 1e-6);
        Assert.Equal(
            38500,
            Ledger.Table("counterparty-totals", Mon).Single(row => row["counterparty"] == "Bank").Number("npv"),
            Cent
        );
        Assert.Equal([100, 1500], Ledger.Table("mark-gaps", Mon).Select(row => Math.Round(row.Number("gap"), 2)));
        Assert.Equal(["mark-gap"], Ledger.Warnings(Mon));
    }

    [Fact]
    public void TradesExport_ImportsAgain_AsTheSameBook()
    {
        using var other = new Ledger();
        Ledger.Market($"{Wed} {Thu}", 0.01);
        other.Market(Thu, 0.01);
        Book($"{Expiring},,\n{Swap.Replace("T,A", "S,A")},-100,{Fri}", ",premium,premium_date");
        Ledger.Events($"{Wed},T,exercise,,,\n{Tue},S,unwind,300000,70,{Fri}");
        Ledger.Run(Thu);

        other.Import(Ledger.Export("trades", Thu));
        other.Run(Thu);
        Assert.Equal(Ledger.Rows(ResultTable.Prices, Thu), other.Rows(ResultTable.Prices, Thu));
        Assert.Contains("0 new, 0 corrected", Ledger.Import(Ledger.Export("trades", Thu)));
    }
}
