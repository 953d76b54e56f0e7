using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Jobs.Tests.LifeCycle;

public class GapTests : LedgerTest
{
    private const string Friday = "2024-05-24";
    private const string MemorialDay = "2024-05-27";
    private const string Tuesday = "2024-05-28";
    private const string Option = $"T,A,swaption,{Ledger.Eur},payer,1000000,0,2025-05-14,2025-06-11,2027-06-11,atm";

    [Fact]
    public void Holiday_CarriesTheValue_AndTheNextDayIsExplainedAgainstTheLastPrice()
    {
        Ledger.Market($"{Friday} {MemorialDay} {Tuesday}");
        Ledger.Market(Friday, 0.05, index: Ledger.Usd);
        Ledger.Market(Tuesday, 0.04, index: Ledger.Usd);
        Book($"{Bond.Replace(Ledger.Eur, Ledger.Usd)},0", ",payment_lag");
        Ledger.Backfill(Friday, Tuesday);

        Assert.Equal(
            (RunStatus.Finished, PriceStatus.Carried),
            (Ledger.Official(MemorialDay).Status, Ledger.Price(MemorialDay).Status)
        );
        Assert.Empty(Ledger.Warnings(MemorialDay));
        Assert.Equal(BondValue(Friday, 0.05), Ledger.Npv(MemorialDay), Cent);
        Assert.Equal(0, Ledger.Profit(MemorialDay));
        Assert.Equal(BondValue(Tuesday, 0.04) - BondValue(Friday, 0.05), Ledger.Profit(Tuesday), Cent);
        Assert.Equal(Ledger.Official(Friday).RunId, Ledger.Pnl(Tuesday).PreviousRunId);
    }

    [Fact]
    public void DayWithoutVols_Fails_AndItsMoveIsInTheNextDaysProfit()
    {
        Ledger.Market(Mon);
        Ledger.Market(Tue, vol: null);
        Ledger.Market(Wed, vol: 0.012);
        Book(Option, ",engine");
        Ledger.Run($"{Mon} {Tue} {Wed}");

        Assert.Equal((PriceStatus.Failed, null), (Ledger.Price(Tue).Status, Ledger.Pnl(Tue).Profit));
        Assert.Equal(Bachelier(0.012, 364) - Bachelier(0.01, 366), Ledger.Profit(Wed), 0.5);
        Assert.Equal(Ledger.Official(Mon).RunId, Ledger.Pnl(Wed).PreviousRunId);
        Assert.Equal(0, Ledger.Pnl(Wed).Unexplained!.Value, Cent);

        static double Bachelier(double vol, int days) => 2e6 * vol * Math.Sqrt(days / 365.0 / (2 * Math.PI));
    }

    [Fact]
    public void CarryDays_CarryWithAWarning_AndNoLonger()
    {
        Ledger.Configure($$"""{ "Markets": { "{{Ledger.Eur}}": { "CarryDays": 2 } } }""");
        Ledger.Market(Mon);
        Ledger.Market($"{Tue} {Wed} {Thu}", vol: null);
        Book(Option, ",engine");
        Ledger.Backfill(Mon, Thu);

        Assert.All([Tue, Wed], date =>
        {
            Assert.Equal((PriceStatus.Carried, Ledger.Npv(Mon)), (Ledger.Price(date).Status, Ledger.Npv(date)));
            Assert.Equal(["value-carried"], Ledger.Warnings(date));
        });
        Assert.Equal(PriceStatus.Failed, Ledger.Price(Thu).Status);
    }

    [Fact]
    public void Correction_SignedOffAgain_OutdatesTheNextDay_WhichRunRedoes()
    {
        Ledger.Market($"{Mon} {Tue} {Wed}", 0.03);
        Book(Bond);
        Ledger.Run(Mon);
        Ledger.SignOff(Ledger.Run(Tue));
        Ledger.Run(Wed);

        Ledger.Market(Tue, 0.02);
        Assert.Equal("its inputs have changed: curve quotes, fixings", Ledger.Official(Tue).OutdatedReason);
        Ledger.SignOff(Ledger.Run(Tue));
        Assert.Equal((false, true), (Ledger.Official(Tue).Outdated, Ledger.Official(Wed).Outdated));
        Assert.True(
            Ledger.Db.Scalar<bool>("SELECT bool_and(outdated) FROM report.pnl WHERE date = $1", Ledger.Date(Wed))
        );

        Ledger.Run(Wed);
        Assert.Equal(BondValue(Wed, 0.03) - BondValue(Tue, 0.02), Ledger.Profit(Wed), Cent);
        Assert.False(Ledger.Official(Wed).Outdated);
    }

    [Fact]
    public void SignedOffDay_AfterARestatedOne_GivesPeriodProfitALineOfItsOwn()
    {
        Ledger.Market($"{Mon} {Tue} {Wed} {Thu}", 0.03);
        Book(Bond);
        var wednesday = Ledger.Run($"{Mon} {Tue} {Wed}");
        Ledger.Market(Tue, 0.02);
        Ledger.Run(Tue);

        Assert.Contains(
            "outdated",
            Assert.Throws<RefusedException>(() => Ledger.SignOff(wednesday, refusesOutdated: true)).Message
        );
        Assert.NotNull(Ledger.SignOff(wednesday));
        Assert.Equal((true, "checked"), (Ledger.Official(Wed).SignedOutdated, Ledger.Official(Wed).SignOffComment));
        Ledger.Backfill(Mon, Thu);

        var lines = Ledger.Table("period-pnl", Thu);
        Assert.Equal(["profit", "restatement"], lines.Select(line => line["line"]));
        Assert.Equal(BondValue(Tue, 0.03) - BondValue(Tue, 0.02), lines[1].Number("month_to_date"), Cent);
        Assert.Equal(
            BondValue(Thu, 0.03) - BondValue(Mon, 0.03),
            lines.Sum(line => line.Number("month_to_date")),
            Cent
        );
    }

    [Fact]
    public void TomorrowsInputs_OutdateNothing()
    {
        Ledger.Market(Mon);
        Book(Bond);
        Ledger.Run(Mon);

        Ledger.Market(Tue);
        Book($"{Bond}, \n{Swap.Replace("T,A", "N,A")},{Tue}", ",trade_date");
        Ledger.Events($"{Tue},T,fee,,5,");
        Ledger.Import($"trade_id,terminated_on\nT,{Wed}");

        Assert.Null(Ledger.Official(Mon).OutdatedReason);
    }
}
