using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Jobs.Tests.Import;

public class ImportTests : LedgerTest
{
    private const string Curve = "date,curve,instrument,tenor,rate";
    private const string Old = $"{Curve}\n{Mon},EUR-ESTR,zero,1Y,0.05\n{Mon},EUR-ESTR,zero,3Y,0.05";
    private const string Corrected = $"{Curve}\n{Mon},EUR-ESTR,zero,1Y,0.02\n{Mon},EUR-ESTR,zero,5Y,0.02";

    [Fact]
    public void CurveWithOtherTenors_SaysWhatLingers_ReplaceWithdrawsIt_AndUndoPutsAllBack()
    {
        Book(Bond);
        Ledger.Import(Old);
        Assert.Contains(
            "leaves 1 older quote of the curve EUR-ESTR for 2024-05-13 in use: 3Y zero",
            Ledger.Import(Corrected)
        );

        Ledger.Import(Corrected, replace: true);
        Ledger.Run(Mon);
        Assert.Equal(BondValue(Mon, 0.02), Ledger.Npv(Mon), Cent);

        Ledger.UndoLast();
        Ledger.UndoLast(back: 2);
        Ledger.Run(Mon);
        Assert.Equal(BondValue(Mon, 0.05), Ledger.Npv(Mon), Cent);
        Assert.Contains("nothing to undo", Assert.Throws<RefusedException>(() => Ledger.UndoLast(back: 3)).Message);
        Ledger.AssertReplays();
    }

    [Fact]
    public void Undo_LeavesAloneWhatHasChangedSince()
    {
        Ledger.Import(Old);
        Ledger.Import($"{Curve}\n{Mon},EUR-ESTR,zero,1Y,0.01");

        Assert.Contains("left as they are", Assert.Single(Ledger.UndoLast(back: 1).Notes));
        Assert.Equal([0.01], Ledger.Db.Values<double>("SELECT rate FROM market.current_curve_quotes"));
    }

    [Fact]
    public void Snapshot_EndsAbsentTrades_DatesItsChanges_AndSparesOtherBooks()
    {
        Ledger.Market(Week);
        var (kept, other) = (Swap.Replace("T,A", "K,A"), Swap.Replace("T,A", "O,B"));
        Book($"{Swap}\n{kept}\n{other}");
        var report = Ledger.Import(
            $"{Ledger.TradeColumns}\n{kept.Replace("1000000", "500000")}\n{Swap.Replace("T,A", "N,A")}",
            replace: true,
            date: Wed
        );
        Ledger.Backfill(Tue, Thu);

        Assert.Contains("ended on 2024-05-15: T", report);
        Assert.Equal("K=40000 O=40000 T=40000", Values(Tue));
        Assert.Equal("K=20000 N=40000 O=40000", Values(Thu));
        Assert.Equal(-40000, Ledger.Profit(Wed), Cent);

        Ledger.UndoLast();
        Ledger.Run(Thu);
        Assert.Equal(Values(Tue), Values(Thu));

        string Values(string date) =>
            string.Join(' ', Ledger.Rows(ResultTable.Prices, date).Select(price => $"{price.TradeId}={price.Npv:0}"));
    }

    [Fact]
    public void Key_Alone_WithdrawsOrTerminates_AndAnUnknownOneIsRefused()
    {
        Ledger.Import(Old);
        Book($"{Swap},\n{Swap.Replace("T,A", "T,B")},{Wed}\n{Bond.Replace("T,A", "U,A")},", ",valid_from");

        Ledger.Import($"date,curve,instrument,tenor,withdrawn\n{Mon},EUR-ESTR,zero,3Y,true");
        Ledger.Import("trade_id,withdrawn\nT,true");
        Ledger.Import($"trade_id,terminated_on\nU,{Thu}");

        Assert.Equal(["1Y"], Ledger.Db.Values<string>("SELECT tenor FROM market.current_curve_quotes"));
        Assert.Equal(
            [$"U {Thu}"],
            Ledger.Db.Values<string>("SELECT trade_id || ' ' || terminated_on FROM market.trade_versions")
        );
        Assert.Contains(
            "X",
            Assert.Throws<RefusedException>(() => Ledger.Import("trade_id,withdrawn\nX,true")).Message
        );
    }

    [Fact]
    public void Date_OnTradesWithoutReplace_IsNotIgnoredInSilence() =>
        Assert.Contains("--date does not apply", Ledger.Import($"{Ledger.TradeColumns}\n{Swap}", date: Tue));
}
