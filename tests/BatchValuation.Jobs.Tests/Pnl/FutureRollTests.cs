namespace BatchValuation.Jobs.Tests.Pnl;

public class FutureRollTests : LedgerTest
{
    // The contract of February 2024 ends on Wednesday. All rates are zero, until they rise by 10 bp on Friday.
    [Fact]
    public void Profit_IsExplained_WhileAContractRollsOff()
    {
        Ledger.Import(
            "date,index,rate\n"
                + string.Join(
                    '\n',
                    Enumerable.Range(0, 95).Select(i => $"{new DateOnly(2024, 2, 12).AddDays(i):O},GBP-SONIA,0")
                )
        );
        foreach (var (date, months) in new[] { (Tue, "G24 K24"), (Wed, "G24 K24"), (Thu, "K24"), (Fri, "K24") })
        {
            Ledger.Import(
                "date,curve,instrument,tenor,price\n"
                    + string.Join(
                        '\n',
                        months
                            .Split(' ')
                            .Select(month => $"{date},GBP-SONIA,future-3m,{month},{(date == Fri ? "99.9" : "100")}")
                    )
            );
        }

        Book("T,A,zero-bond,GBP-SONIA,,1000000,,,2024-01-02,2024-08-21");

        Ledger.Run($"{Tue} {Wed} {Thu} {Fri}");

        Assert.All([Wed, Thu], date => Assert.Equal(0, Ledger.Profit(date), Cent));
        Assert.Equal((1e6 / (1 + (0.001 * 98 / 365))) - 1e6, Ledger.Pnl(Fri).Rates!.Value, Cent);
        Ledger.AssertReplays();
    }
}
