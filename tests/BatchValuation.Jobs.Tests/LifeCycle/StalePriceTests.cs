using BatchValuation.Analytics;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Jobs.Tests.LifeCycle;

public class StalePriceTests : LedgerTest
{
    private const string Other = "EUR-EURIBOR-3M";
    private const string Basis = $"T,A,basis-swap,{Ledger.Eur},,1000000,,,2025-06-11,2027-06-11,{Other}";

    [Theory]
    [InlineData(Basis, ",other_index", Ledger.Eur)]
    [InlineData(Basis, ",other_index", Other)]
    [InlineData($"{Swap},{Other}", ",discount_curve", Ledger.Eur)]
    public void CarryDays_CoverEveryCurveThatATradeReads(string trade, string columns, string allowing)
    {
        Ledger.Configure($$"""{ "Markets": { "{{allowing}}": { "CarryDays": 1 } } }""");
        Ledger.Market($"{Mon} {Tue} {Wed}", 0.02);
        Ledger.Add(
            Ledger.Quotes(Ledger.Date(Mon), 0.03, index: Other).Where(row => row is CurveQuote { Curve: Other })
        );
        Book(trade, columns);
        Ledger.Run($"{Mon} {Tue} {Wed}");

        var (carried, failed) = (Ledger.Price(Tue), Ledger.Price(Wed));
        Assert.Equal((PriceStatus.Carried, Ledger.Npv(Mon)), (carried.Status, carried.Npv));
        Assert.Equal($"carried from {Mon}, as curve {Other} has no quotes for {Tue}", carried.Message);
        Assert.Equal(["value-carried"], Ledger.Warnings(Tue));
        Assert.Equal(ChangeKind.Carried, Ledger.Pnl(Tue).Change);
        Assert.Equal(
            (FailureReason.MissingQuotes, $"curve {Other} has no quotes for {Wed}"),
            (failed.FailureReason, failed.RootCause)
        );
    }

    [Fact]
    public void CarryDays_AFailureThatOnlyReadsLikeMissingQuotes_IsNotCarried()
    {
        Ledger.Configure($$"""{ "Markets": { "{{Ledger.Eur}}": { "CarryDays": 1 } } }""");
        Ledger.Market($"{Mon} {Tue}");
        Book(Swap);
        Ledger.Run(Mon);
        Ledger.Db.Execute(
            $"""
            INSERT INTO market.trades (trade_id, book, type, index, direction, notional, strike, start, "end", engine)
            SELECT trade_id, book, type, index, direction, notional, strike, start, "end", $1 FROM market.trades
            """,
            $"curve {Ledger.Eur} has no quotes for {Tue}"
        );
        Ledger.Run(Tue);

        Assert.Equal(FailureReason.Unsound, Ledger.Price(Tue).FailureReason);
    }
}
