using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Jobs.Tests.Reports;

/// <summary>What the overview, the book and the history read.</summary>
public class MorningReportTests : LedgerTest
{
    private const string DollarBond = $"U,B,zero-bond,{Ledger.Usd},,2000000,,,2024-01-02,2027-06-11";

    // Dollar rates rise from 1% to 1.2%, and the dollar from 0.8 to 1 euro. Euro rates stay at zero.
    [Fact]
    public void Split_InTheReportingCurrency_ConvertsEachCause_AndAddsTheFxEffect()
    {
        TwoCurrencies(Rate(Mon, 1.25), Rate(Tue, 1));

        var split = Report(Tue).Splits[0];

        var lines = split.Lines.ToDictionary(line => line.Name, line => line.Day!.Value);
        var (opening, rolled, closing) = (Dollars(Mon, 0.01), Dollars(Tue, 0.01), Dollars(Tue, 0.012));
        Assert.Equal(("EUR", true), (split.Currency, split.Converted));
        Assert.Equal(rolled - opening, lines["Time"], Cent);
        Assert.Equal(closing - rolled, lines["Rates"], Cent);
        Assert.Equal(0.2 * opening, lines["FX effect"], Cent);
        Assert.Equal(closing - (0.8 * opening), lines["P&L"], Cent);
    }

    [Fact]
    public void Month_WithADayThatLacksItsFxRate_OpensTheDataCheck()
    {
        TwoCurrencies(Rate(Mon, 1.25), Rate(Wed, 1), Rate(Thu, 1));
        Ledger.Market($"{Wed} {Thu}");
        Ledger.Market($"{Wed} {Thu}", index: Ledger.Usd);
        Ledger.Run($"{Wed} {Thu}");

        Assert.Contains(
            "the month's P&L lacks an FX rate into EUR",
            Report(Thu).Checks.Single(check => check.Kind == CheckKind.Data).Findings
        );
    }

    [Fact]
    public void History_HasEachDaysValueAndProfit_AndAGapForAWeekdayWithoutARun()
    {
        Ledger.Market(Mon, rate: 0.01);
        Ledger.Market(Wed, rate: 0.012);
        Book(Bond);
        Ledger.Run($"{Mon} {Wed}");

        var points = Ledger.Db.Database.Use(c => BookHistory.Of(c, new BookKey("A", "EUR"), null, null));

        Assert.Equal([Mon, Tue, Wed], points.Select(point => $"{point.Date:O}"));
        Assert.Equal((null, null), (points[1].Npv, points[1].Profit));
        Assert.Equal(BondValue(Mon, 0.01), points[0].Npv!.Value, Cent);
        Assert.Equal(BondValue(Wed, 0.012) - BondValue(Mon, 0.01), points[2].Profit!.Value, Cent);
    }

    [Fact]
    public void Book_IsFilteredByTypeAndCounterparty_AndItsMoversComeByTheirSize()
    {
        Ledger.Market(Mon, rate: 0.01);
        Ledger.Market(Tue, rate: 0.012);
        Book(
            $"""
            SMALL,A,zero-bond,{Ledger.Eur},,1000000,,,2024-01-02,2027-06-11,Bank A
            LARGE,A,zero-bond,{Ledger.Eur},,9000000,,,2024-01-02,2027-06-11,Bank B
            SWAP,A,swap,{Ledger.Eur},payer,5000000,0.01,,2025-06-11,2027-06-11,Bank A
            """,
            ",counterparty"
        );
        var run = Ledger.Run($"{Mon} {Tue}");
        var all = new BookQuery(null, null, null, false, BookSort.Trade, false);

        Assert.Equal(["LARGE", "SMALL"], Lines(all with { Type = TradeType.ZeroBond }));
        Assert.Equal(["SMALL", "SWAP"], Lines(all with { Counterparty = "bank a" }));
        Assert.Equal(["SWAP"], Lines(all with { Counterparty = "Bank A", Type = TradeType.Swap }));
        Assert.Equal(
            ["LARGE", "SWAP"],
            Ledger.Db.Database.Use(c => Activity.Movers(c, run, 2)).Select(row => row.TradeId)
        );

        IEnumerable<string> Lines(BookQuery query) =>
            Ledger
                .Db.Database.Use(c => BookLines.Page(c, run, query, new PageRequest(1, 10)))
                .Select(line => line.TradeId);
    }

    private static FxRate Rate(string date, double dollars) => new(Ledger.Date(date), "EURUSD", dollars);

    private static double Dollars(string date, double rate) => 2 * BondValue(date, rate);

    private void TwoCurrencies(params FxRate[] rates)
    {
        Ledger.Configure("""{ "ReportingCurrency": "EUR" }""");
        Ledger.Market($"{Mon} {Tue}");
        Ledger.Market(Mon, rate: 0.01, index: Ledger.Usd);
        Ledger.Market(Tue, rate: 0.012, index: Ledger.Usd);
        Ledger.Add(rates);
        Book($"{Bond},0\n{DollarBond},0", ",payment_lag");
        Ledger.Run($"{Mon} {Tue}");
    }
}
