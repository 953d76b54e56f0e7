using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Jobs.Tests.LifeCycle;

public class TradeChangeTests : LedgerTest
{
    [Fact]
    public void Purchase_ProfitsByItsValueLessItsPremium_WhichIsCashWhenPaid()
    {
        Ledger.Market(Week);
        var swaption =
            $"T,A,swaption,{Ledger.Eur},payer,1000000,0,2025-05-14,2025-06-11,2027-06-11,{Tue},7900,{Thu},atm";
        Book(
            $"{swaption}\n{Bond.Replace("T,A", "B,A")},{Tue},999000,{Tue},",
            ",trade_date,premium,premium_date,engine"
        );
        Ledger.Run(Week);

        // Bachelier at the money: an annuity of 2,000,000, 100 bp, and one year.
        var value = 2e6 * 0.01 / Math.Sqrt(2 * Math.PI);
        Assert.Equal(value - 7900, Ledger.Profit(Tue), 0.5);
        Assert.Equal((0, 7900), (Ledger.Pnl(Wed).Cash, Ledger.Pnl(Thu).Cash));
        Assert.Equal(value * (Math.Sqrt(363 / 365.0) - Math.Sqrt(364 / 365.0)), Ledger.Profit(Thu), Cent);
        Assert.Equal(1000, Ledger.Profit(Tue, "B"), Cent);
    }

    [Theory]
    [InlineData("long", 1)]
    [InlineData("short", -1)]
    public void Premium_NotYetPaid_IsDiscountedAndHasItsDv01(string position, int sign)
    {
        Ledger.Market(Mon, rate: 0.03);
        Book($"{Bond},{position},500000,2025-05-13", ",position,premium,premium_date");
        Ledger.Run(Mon);

        Assert.Equal(sign * Value(0.03), Ledger.Npv(Mon), Cent);
        Assert.Equal(sign * (Value(0.03005) - Value(0.02995)), Ledger.Price(Mon).Dv01!.Value, Cent);

        static double Value(double rate) => BondValue(Mon, rate) - (500000 * Math.Exp(-rate));
    }

    [Fact]
    public void Terminate_ForAFairFee_IsNoLoss()
    {
        Ledger.Market(Week);
        Book(Swap);
        Ledger.Events($"{Tue},T,terminate,,40000,{Thu}");
        Ledger.Run(Week);

        Assert.Equal(40000, Ledger.Npv(Wed), Cent);
        Assert.All([Tue, Wed, Thu], date => Assert.Equal(0, Ledger.Profit(date), Cent));
        Assert.Equal(-40000, Ledger.Pnl(Thu).Cash);
        Assert.Empty(Ledger.Rows(ResultTable.Pnl, Fri));
    }

    [Fact]
    public void Unwind_ScalesTheTrade_AndAFeeBookedLateStillReachesAProfit()
    {
        Ledger.Market(Week);
        Book(Swap);
        Ledger.Events($"{Tue},T,unwind,250000,29000,");
        Ledger.Run($"{Mon} {Tue} {Wed}");
        Ledger.Events($"{Tue},T,fee,,-50,");
        Ledger.Run(Thu);

        Assert.Equal(10000, Ledger.Npv(Tue), Cent);
        Assert.Equal(-1000, Ledger.Profit(Tue), Cent);
        Assert.Equal(-50, Ledger.Profit(Thu), Cent);
        Assert.Equal(["cash-restated"], Ledger.Warnings(Thu));
        Assert.Contains($"outdated runs, the first for {Tue}", Ledger.Export("period-pnl", Thu));
    }

    [Fact]
    public void Amendment_FromADate_LeavesEarlierDaysAlone_EvenWhenTheyAreForced()
    {
        Ledger.Market(Week);
        Book(Swap);
        Ledger.Backfill(Mon, Fri);
        Book($"{Swap.Replace("1000000", "400000")},{Thu}", ",valid_from");

        Assert.Equal([false, false, false, true, true], Week.Split(' ').Select(date => Ledger.Official(date).Outdated));
        Assert.Equal(3, Ledger.Backfill(Mon, Fri).Count(day => day.Status == RequestStatus.UpToDate));
        Ledger.Backfill(Mon, Fri, force: true);
        Assert.Equal(
            [40000, 40000, 40000, 16000, 16000],
            Week.Split(' ').Select(date => Math.Round(Ledger.Npv(date), 2))
        );
        Assert.Equal([0, 0, -24000, 0], Week.Split(' ')[1..].Select(date => Math.Round(Ledger.Profit(date), 2)));
    }

    [Fact]
    public void LaterVersions_KeepAPaidPremium_AndCanRestoreAnUnwoundNotional()
    {
        Ledger.Market(Week);
        Book(
            $"{Swap},,900,{Mon}\n{Swap.Replace("1000000", "400000")},{Wed},,\n{Swap},{Thu},70,{Fri}",
            ",valid_from,premium,premium_date"
        );
        Ledger.Events($"{Tue},T,unwind,400000,,");
        Ledger.Run(Week);

        Assert.Equal([0, 0, 0, 70], Week.Split(' ')[1..].Select(date => Ledger.Pnl(date).Cash!.Value));
        Assert.Equal(40000, Ledger.Npv(Fri), Cent);
        Ledger.AssertReplays();
    }

    [Fact]
    public void Move_BetweenBooks_ShowsInBoth()
    {
        Ledger.Market(Mon, rate: 0.03);
        Ledger.Market(Tue, rate: 0.031);
        Book($"{Bond},\n{Bond.Replace("T,A", "T,B")},{Tue}", ",valid_from");
        Ledger.Run($"{Mon} {Tue}");

        var rows = Ledger.Rows(ResultTable.Pnl, Tue);
        Assert.Equal([("A", "moved to B"), ("B", "moved from A")], rows.Select(row => (row.Book, row.Message)));
        Assert.Equal(-BondValue(Mon, 0.03), rows[0].Profit!.Value, Cent);
        Assert.Equal(BondValue(Tue, 0.031), rows[1].Profit!.Value, Cent);
    }

    [Theory]
    [InlineData($"{Tue},X,fee,,1,", "trade X: there is no such trade")]
    [InlineData($"{Tue},T,exercise,,,", "no exercise date; the nearest is 2024-05-15")]
    [InlineData($"{Tue},T,unwind,2000000,,", "more than the notional")]
    [InlineData($"{Tue},T,abandon,,,", "its first exercise date is")]
    [InlineData($"{Mon},T,terminate,,,\n{Tue},T,unwind,5,,", "the trade ended on")]
    [InlineData($"{Tue},T,fee,,,", "a fee needs one")]
    public void Event_ThatMakesNoSense_IsRefusedByName(string rows, string cause)
    {
        Book(Expiring);

        Assert.Contains(cause, Assert.Throws<RefusedException>(() => Ledger.Events(rows)).Message);
        Assert.Equal(0, Ledger.Db.Scalar<long>("SELECT count(*) FROM market.events"));
    }

    [Fact]
    public void Event_ThatMakesNoSense_BySql_FailsItsTrade_UntilItIsWithdrawn()
    {
        Ledger.Market(Tue);
        Book(Swap);
        Ledger.Db.Execute(
            "INSERT INTO market.events (date, trade_id, event, notional) "
                + $"VALUES ('{Tue}', 'T', 'unwind', 2e6), ('{Tue}', 'X', 'unwind', 1)"
        );
        Ledger.Run(Tue);
        Assert.Contains("more than the notional", Ledger.Price(Tue).Message);
        Assert.Equal(["event-without-trade"], Ledger.Warnings(Tue, "X"));

        Ledger.Import($"date,trade_id,event,withdrawn\n{Tue},T,unwind,true");
        Ledger.Run(Tue);
        Assert.Equal(40000, Ledger.Npv(Tue), Cent);
    }
}
