using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Jobs.Tests.Checks;

public class DealTests : CheckTest
{
    private const string DealPnl = "deal-pnl";
    private const string Doubtful = "exercise-doubtful";

    // What a payer at the money is worth on Tuesday: an annuity of 5, and 364 days at a vol of 100 bp.
    private static readonly double Premium = Math.Round(1e6 * 5 * 0.01 * Math.Sqrt(364 / 365.0 / (2 * Math.PI)));

    public DealTests() => Ledger.Market(Week);

    [Theory]
    [InlineData(0.0001, null)]
    [InlineData(0.02, 40_000.0)]
    [InlineData(-0.02, 40_000.0)]
    public void NewSwap_OffTheMarket_IsACheckWithItsAmount(double strike, double? impact)
    {
        Deal($"N,A,swap,{Ledger.Eur},receiver,1000000,{strike},,2025-06-11,2027-06-11,{Tue}", ",trade_date");

        AssertCheck(Tue, DealPnl, impact, "its strike of");
    }

    [Fact]
    public void NewSwap_WithASlippedDecimalPoint_SaysSo()
    {
        Ledger.Market(Tue, rate: 0.039);
        Deal($"N,A,swap,{Ledger.Eur},payer,1000000,0.0039,,2024-05-16,2029-05-16,{Tue}", ",trade_date");

        AssertCheck(Tue, DealPnl, Ledger.Npv(Tue, "N"), "its strike of 0.39% is far");
        Assert.Contains("decimal point", Found(Tue, DealPnl).Single().Message);
    }

    [Fact]
    public void DealBp_SetsTheLimit()
    {
        Ledger.Configure("""{ "Controls": { "DealBp": 2000 } }""");
        Ledger.Market(Tue, rate: 0.039);
        Deal($"N,A,swap,{Ledger.Eur},payer,10000000,0.0039,,2024-05-16,2029-05-16,{Tue}", ",trade_date");

        Assert.InRange(Ledger.Profit(Tue, "N"), 1.5e6, 1.7e6);
        Assert.Empty(Found(Tue, DealPnl));
    }

    [Theory]
    [InlineData(1.0, null, null)]
    [InlineData(null, 1.0, "no premium is booked")]
    [InlineData(-1.0, 2.0, "wrong sign")]
    [InlineData(10.0, 9.0, "power of ten")]
    public void NewOption_WithAWrongPremium_NamesTheMistake(double? paid, double? lost, string? cause)
    {
        Deal(
            $"{Payer("N", 1e6)},{Tue},{paid * Premium},{(paid is null ? "" : Thu)}",
            ",trade_date,premium,premium_date"
        );

        AssertCheck(Tue, DealPnl, lost * Premium, cause, tolerance: 20);
    }

    [Theory]
    [InlineData("terminate,,40000", null, null)]
    [InlineData("terminate,,-40000", 80_000.0, "wrong sign")]
    [InlineData("terminate,,", 40_000.0, "has no amount")]
    [InlineData("unwind,900000,4000", null, null)]
    [InlineData("unwind,900000,400", 3_600.0, "power of ten")]
    public void Ending_IsSetAgainstWhatWasGivenUp(string happened, double? impact, string? cause)
    {
        Book(Swap);
        Ledger.Events($"{Tue},T,{happened},");
        Ledger.Run($"{Mon} {Tue}");

        AssertCheck(Tue, DealPnl, impact, cause);
    }

    [Fact]
    public void Amendment_NamesItsTerm_InTheImport_TheOutdatedRun_AndTheCheck()
    {
        Book(Swap);
        Ledger.Run(Mon);
        var report = Book(Swap.Replace("0.02", "0.002"));
        Ledger.Run(Tue);

        Assert.Contains("changes trade T: strike from 0.02 to 0.002", report);
        Assert.Contains("trades (T)", Ledger.Official(Mon).OutdatedReason);
        AssertCheck(Tue, DealPnl, 36_000, "strike from 0.02 to 0.002");
    }

    [Fact]
    public void BookThatIsTakenOn_IsOneLine_WithItsLargestTradesBeneath()
    {
        Deal(
            string.Join('\n', Enumerable.Range(1, 6).Select(i => $"N{i}{Swap[1..].Replace("1000000", $"{i}000000")}"))
        );

        AssertCheck(Tue, DealPnl, 21 * 40_000, "");
        Assert.Equal(
            ["N6", "N5", "N4", "N3", "N2"],
            Report(Tue).Warnings.Single(cause => cause.Code == DealPnl).Trades.Select(trade => trade.TradeId)
        );
        Ledger.AssertReplays();
    }

    [Theory]
    [InlineData("receiver", "exercise", null)]
    [InlineData("payer", "abandon", null)]
    [InlineData("payer", "exercise", "out of the money")]
    [InlineData("receiver", "abandon", "in the money")]
    public void Decision_AgainstTheMarket_IsACheck(string direction, string decision, string? cause)
    {
        Book(Expiring.Replace("receiver", direction));
        Ledger.Events($"{Wed},T,{decision},,,");
        Ledger.Run($"{Tue} {Wed} {Thu}");

        AssertCheck(Wed, Doubtful, cause is null ? null : 20_000, cause);
        Assert.Empty(Found(Wed, DealPnl));
    }

    [Theory]
    [InlineData("receiver", 20_000.0)]
    [InlineData("payer", null)]
    public void Exercise_WhoseSwapIsAlsoBooked_IsACheck(string direction, double? impact)
    {
        Book(Expiring);
        Book($"W,A,swap,{Ledger.Eur},{direction},1000000,0.02,,2025-06-11,2026-06-11,{Wed}", ",trade_date");
        Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Run($"{Tue} {Wed} {Thu}");

        AssertCheck(Thu, Doubtful, impact, "W is that same swap");
    }

    [Fact]
    public void Mark_OfAnEndedOrUnknownTrade_IsACheck_UnlessItAgreesThatNothingIsLeft()
    {
        Book($"{Swap}\nU{Swap[1..]}\nV{Swap[1..]}");
        Ledger.Events($"{Mon},T,terminate,,40000,\n{Mon},U,terminate,,40000,");
        (string Id, double Npv)[] marks = [("T", 40_000), ("U", 0), ("V", 40_000), ("X", -7)];
        Ledger.Add(marks.Select(mark => new TradeMark(Ledger.Date(Thu), mark.Id, "BANK", mark.Npv)));
        Ledger.Run($"{Wed} {Thu}");

        var found = Found(Thu, "mark-without-trade");
        Assert.Equal([("T", 40_000.0), ("X", 7)], found.Select(warning => (warning.Subject, warning.Impact!.Value)));
        Assert.Contains($"it ended on {Mon}", found[0].Message);
        Assert.Contains("no trade has that id", found[1].Message);
        Ledger.AssertReplays();
    }

    // Half of DealBp, on a trade of a year.
    [Theory]
    [InlineData(1e6, null)]
    [InlineData(100e6, 500_000.0)]
    public void ShortTrade_MeetsALowerLimit_OnceTheAmountIsMaterial(double notional, double? impact)
    {
        Deal($"N,A,swap,{Ledger.Eur},receiver,{notional},0.005,,2024-06-11,2025-06-11,{Tue}", ",trade_date");

        AssertCheck(Tue, DealPnl, impact, "its strike of 0.5%");
    }

    [Fact]
    public void CheapOption_WithoutItsPremium_IsACheckOnceTheAmountIsMaterial()
    {
        Deal($"{Payer("N", 100e6, strike: 0.015)},{Tue}\n{Payer("O", 1e6, strike: 0.015)},{Tue}", ",trade_date");

        Assert.InRange(Ledger.Npv(Tue, "N") / 100e6, 5e-4, 20e-4);
        AssertCheck(Tue, DealPnl, Ledger.Npv(Tue, "N"), "no premium is booked");
    }

    [Fact]
    public void Increase_IsMeasuredOnThePartThatIsAdded()
    {
        Book(Swap);
        Ledger.Run(Mon);
        Book(Swap.Replace("1000000", "1100000"));
        Ledger.Run(Tue);

        AssertCheck(Tue, DealPnl, 4_000, "400 bp of the notional dealt");
    }

    [Fact]
    public void Deal_OnTheFirstRun_IsCheckedToo()
    {
        Book($"{Swap},{Mon}\nO{Swap[1..]},2024-01-02", ",trade_date");
        Ledger.Run(Mon);

        AssertCheck(Mon, DealPnl, 40_000, "its strike of 2%");
    }

    [Theory]
    [InlineData("abandon")]
    [InlineData("terminate")]
    public void Option_ThatIsReplacedByItsSwap_IsOneFairDeal(string ending)
    {
        Book(Expiring);
        Book($"W,B,swap,{Ledger.Eur},receiver,1000000,0.02,,2025-06-11,2026-06-11,{Wed}", ",trade_date");
        Ledger.Events($"{Wed},T,{ending},,,");
        Ledger.Run($"{Tue} {Wed}");

        Assert.Equal(20_000, Ledger.Profit(Wed, "W"), Cent);
        Assert.Empty(Found(Wed, DealPnl).Concat(Found(Wed, Doubtful)));
        Ledger.AssertReplays();
    }

    [Fact]
    public void Swap_ThatDoublesAnExercise_DoesNotExcuseAnotherOptionsAbandonment()
    {
        Book($"{Expiring}\nU{Expiring[1..]}");
        Book($"W,A,swap,{Ledger.Eur},receiver,1000000,0.02,,2025-06-11,2026-06-11,{Wed}", ",trade_date");
        Ledger.Events($"{Wed},T,exercise,,,\n{Wed},U,abandon,,,");
        Ledger.Run($"{Tue} {Wed}");

        Assert.Equal(["T", "U"], Found(Wed, Doubtful).Select(warning => warning.Subject));
    }

    [Fact]
    public void Slip_IsNotFoldedIntoItsImport_AndEachBadDealHasItsOwnLine()
    {
        var unpaid = Enumerable.Range(1, 10).Select(i => $"{Payer($"N{i}", 1e6)},{Tue},,");
        var slips = new[] { -Premium, 10 * Premium }.Select((paid, i) => $"{Payer($"S{i}", 1e6)},{Tue},{paid},{Thu}");
        Deal(string.Join('\n', unpaid.Concat(slips)), ",trade_date,premium,premium_date");

        Assert.Equal(
            ["import", "S1", "S0"],
            Report(Tue).Warnings.Where(cause => cause.Code == DealPnl).Select(cause => cause.Subject.Split(' ')[0])
        );
    }

    private void Deal(string rows, string otherColumns = "")
    {
        Book(Bond);
        Ledger.Run(Mon);
        Book(rows, otherColumns);
        Ledger.Run(Tue);
    }

    /// <param name="impact">Null if there should be none.</param>
    private void AssertCheck(string date, string code, double? impact, string? cause, double tolerance = 0.01)
    {
        var found = Found(date, code);
        if (impact is null)
        {
            Assert.Empty(found);
            return;
        }

        var warning = Assert.Single(found);
        Assert.Equal((Severity.Check, "EUR"), (warning.Severity, warning.Currency));
        Assert.Equal(impact.Value, warning.Impact!.Value, tolerance);
        Assert.Contains(cause!, warning.Message);
    }
}
