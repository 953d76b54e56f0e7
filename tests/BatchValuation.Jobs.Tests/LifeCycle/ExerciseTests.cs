using BatchValuation.Valuation;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Jobs.Tests.LifeCycle;

public class ExerciseTests : LedgerTest
{
    private const string Auto = """{ "Lifecycle": { "AutoExercise": true } }""";

    // It can enter 10% from 17 May 2024, or from 2025. Waiting would give up a whole year of that.
    private const string Bermudan =
        $"T,A,swaption,{Ledger.Eur},receiver,1000000,0.1,{Wed},2024-05-17,2026-05-18,bermudan";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Exercised_HasTheValueRiskAndProfitOfItsSwap(bool automatically)
    {
        foreach (var (i, date) in Week.Split(' ').Index())
            Ledger.Market(date, rate: 0.001 * i);
        Book($"{Expiring},\nS,B,swap,{Ledger.Eur},receiver,1000000,0.02,,2025-06-11,2026-06-11,{Mon}", ",trade_date");
        if (automatically)
            Ledger.Configure(Auto);
        else
            Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Run(Week);

        Assert.All([Wed, Thu, Fri], date =>
        {
            var (option, swap) = (Ledger.Price(date), Ledger.Price(date, "S"));
            Assert.Equal(
                (swap.Npv, swap.Dv01, swap.Vega, swap.Theta, swap.Type),
                (option.Npv, option.Dv01, option.Vega, option.Theta, option.Type)
            );
            Assert.Empty(Ledger.Warnings(date));
        });
        Assert.All([Thu, Fri], date =>
            Assert.Equal(Ledger.Pnl(date, "S") with { TradeId = "T", Book = "A" }, Ledger.Pnl(date))
        );
        Ledger.AssertReplays();
    }

    [Fact]
    public void Expiry_InTheMoney_WarnsUntilItHasAnEvent_AndThenIsNoLoss()
    {
        Ledger.Market(Week);
        Book(Expiring);
        Ledger.Run(Week);
        Assert.All([Thu, Fri], date => Assert.Contains("exercise-unconfirmed", Ledger.Warnings(date)));
        Assert.Contains("worth 20,000.00", Ledger.Export("warnings", Fri));
        Assert.Equal(-20000, Ledger.Pnl(Thu).TradeChanges!.Value, Cent);

        Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Backfill(Mon, Fri);
        Assert.Equal(20000, Ledger.Npv(Fri), Cent);
        Assert.All([Wed, Thu, Fri], date => Assert.Equal(0, Ledger.Profit(date), Cent));
        Assert.Empty(Ledger.Warnings(Fri));
    }

    [Fact]
    public void Expiry_OutOfTheMoneyOrAbandoned_NeedsNoEvent()
    {
        Ledger.Market(Week);
        Book($"{Expiring}\n{Expiring.Replace("T,A", "P,A").Replace("receiver", "payer")}");
        Ledger.Events($"{Wed},T,abandon,,,");
        Ledger.Run(Week);

        Assert.Empty(Ledger.Warnings(Thu).Concat(Ledger.Warnings(Thu, "P")));
        Assert.Equal(-20000, Ledger.Profit(Wed), Cent);
    }

    [Theory]
    [InlineData("", 20000)]
    [InlineData("19500", 19500)]
    public void CashSwaption_Exercised_BecomesItsPayment(string amount, double expected)
    {
        Ledger.Market(Week);
        Book($"{Expiring},cash-price", ",settlement");
        Ledger.Events($"{Wed},T,exercise,,{amount},{Fri}");
        Ledger.Run(Week);

        Assert.Equal(expected, Ledger.Npv(Thu), Cent);
        Assert.Equal(-expected, Ledger.Pnl(Fri).Cash!.Value, Cent);
        Assert.Equal(0, Ledger.Profit(Fri), Cent);
    }

    [Fact]
    public void CashSwaption_TerminatedAfterItsExpiry_IsRefused()
    {
        Book($"{Expiring},cash-price", ",settlement");

        Assert.Contains(
            "book its settlement as an exercise",
            Assert.Throws<RefusedException>(() => Ledger.Events($"{Fri},T,terminate,,20000,")).Message
        );
    }

    [Fact]
    public void AutoExercise_IsNotUndoneByALaterAmendment()
    {
        Ledger.Configure(Auto);
        Ledger.Market(Week);
        Book($"{Expiring},\n{Expiring.Replace("0.02", "-0.01")},{Fri}", ",valid_from");
        Ledger.Run(Fri);

        Assert.Equal(-10000, Ledger.Npv(Fri), Cent);
    }

    [Fact]
    public void Bermudan_DeepInTheMoney_WarnsAtItsDate_AndExercisedLosesNothing()
    {
        Ledger.Market(Week);
        Book(Bermudan, ",exercise");
        Ledger.Run($"{Tue} {Wed} {Thu}");
        Assert.Contains("exercise-unconfirmed", Ledger.Warnings(Thu));

        Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Backfill(Tue, Thu);

        // 721 days of 30/360.
        Assert.Equal(1e5 * 721 / 360, Ledger.Npv(Thu), Cent);
        Assert.Equal(0, Ledger.Profit(Thu), Cent);
    }

    [Fact]
    public void Bermudan_BarelyInTheMoney_IsBetterHeld_AndDoesNotWarn()
    {
        Ledger.Market(Week);
        Book(Bermudan.Replace(",0.1,", ",0.0001,"), ",exercise");
        Ledger.Configure(Auto);
        Ledger.Run($"{Wed} {Thu}");

        Assert.Equal(TradeType.Swaption, Ledger.Price(Thu).Type);
        Assert.DoesNotContain("exercise-unconfirmed", Ledger.Warnings(Thu));
    }

    [Fact]
    public void CancellableSwap_Exercised_EndsAfterTheCurrentPeriod()
    {
        Ledger.Market("2023-11-15 " + Week);
        Book($"T,A,cancellable-swap,{Ledger.Eur},payer,1000000,0.05,{Wed},2023-05-17,2027-05-17,bermudan", ",exercise");
        Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Run(Week);

        Assert.Equal(-50000, Ledger.Npv(Thu), Cent);
        Assert.Equal((0, 50000), (Ledger.Npv(Fri), Ledger.Pnl(Fri).Cash));
    }

    [Fact]
    public void Straddle_Exercised_BecomesItsSideInTheMoney()
    {
        Ledger.Market(Week);
        Book(Expiring.Replace("receiver", "straddle"));
        Ledger.Run(Week);
        Assert.Contains("exercise-unconfirmed", Ledger.Warnings(Thu));

        Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Backfill(Mon, Fri);

        Assert.Equal(20000, Ledger.Npv(Fri), Cent);
        Ledger.AssertReplays();
    }
}
