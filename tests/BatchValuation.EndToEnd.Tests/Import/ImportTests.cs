namespace BatchValuation.EndToEnd.Tests.Import;

public class ImportTests
{
    private const string Fixings = "date,index,rate\n2020-01-15,EUR-ESTR,-0.005";

    [Fact]
    public void Import_TradeWithOwnTerms_IsStoredOnce_AndPricedFromTheTable()
    {
        using var desk = new Desk();
        var trade = desk.Folder.Write(
            "trade.csv",
            """
            trade_id,book,type,index,direction,notional,strike,start,end,fixed_tenor,fixed_day_count,notionals
            =1+1,B,swap,EUR-EURIBOR-6M,payer,1e6,0.025,2025-03-18,2030-03-18,1Y,30/360,2027-03-18=700000 2028-03-18=200000
            """
        );
        desk.Import(
            "date,curve,instrument,tenor,rate\n2024-03-14,EUR-ESTR,zero,1Y,0.02\n2024-03-14,EUR-EURIBOR-6M,zero,1Y,0.025"
        );
        desk.Do("import", trade);

        Assert.Contains("0 new, 0 corrected, 1 unchanged", desk.Do("import", trade).Output);
        desk.Do("run", "--date", "2024-03-14");
        var price = desk.Export("prices", "--date", "2024-03-14").Single();
        Assert.Equal("'=1+1", price["trade_id"]);

        // From QuantLib 1.29.
        Assert.Equal(869.2517681700992, price.Number("npv"), 1e-6);
    }

    [Fact]
    public void DryRun_SaysWhichTradesWouldChange_AndHow()
    {
        const string Trade =
            "trade_id,book,type,index,direction,notional,strike,start,end\n"
            + "T,B,swap,EUR-EURIBOR-6M,payer,1e6,0.025,2025-03-18,2030-03-18";
        using var desk = new Desk();
        desk.Import(Trade);

        var preview = desk.Do("import", desk.Folder.Write("t.csv", Trade.Replace("payer", "receiver")), "--dry-run");

        Assert.Contains("changes trade T: direction from payer to receiver", preview.Output);
        Assert.Equal(1, desk.Db.Scalar<long>("SELECT count(*) FROM market.trades"));
    }

    [Fact]
    public void Import_NewAndKnownDatesMixed_CountsEach()
    {
        using var desk = new Desk();
        desk.Import(Fixings + "\n2020-01-16,EUR-ESTR,-0.005");
        var mixed = desk.Folder.Write(
            "mixed.csv",
            "date,index,rate\n2020-01-14,X,0\n2020-01-15,EUR-ESTR,-0.005\n2020-01-14,Y,0\n2020-01-16,EUR-ESTR,0"
        );

        Assert.Contains("2 new, 1 corrected, 1 unchanged", desk.Do("import", mixed).Output);
    }

    [Fact]
    public void Import_BadFile_IsRefusedWithoutADatabase()
    {
        using var folder = new TempFolder();
        var bad = folder.Write("bad.csv", Fixings + "x");

        var refusal = InProcess.Run("import", bad, "--db", $"Host=127.0.0.1;Port={WebhookListener.FreePort()}");

        Assert.Contains("line 2, column rate", refusal.Expect(2).Errors);
    }

    [Fact]
    public void Serve_DropFolder_ImportsCompleteFiles_AndMovesRefusedOnesAside()
    {
        using var desk = new Desk();
        using var drop = new TempFolder();
        desk.Configure("""{ "Schedules": {}, "Import": { "SettleSeconds": 0.3 } }""");
        // Files are taken in the order of their arrival, so the open one would hold up any that came after it.
        drop.Write("bad.csv", Fixings + "x");
        drop.Write("later.csv.part", Fixings);
        using var slow = new StreamWriter(drop.Path("slow.csv")) { AutoFlush = true };
        slow.WriteLine(Fixings);
        var serve = desk.Start("serve", "--urls", Desk.AnyPort, "--drop-folder", drop.Root);
        serve.Ready();

        Wait.Until(() => File.Exists(drop.Path("refused/bad.csv.reason.txt")), "the bad file is moved aside");
        Wait.Until(() => serve.Errors.Contains("will try again"), "the slow file is found to be open");
        slow.WriteLine("2020-01-16,EUR-ESTR,-0.004");
        slow.Close();
        Wait.Until(() => File.Exists(drop.Path("imported/slow.csv.report.txt")), "the slow file is imported");
        serve.Terminate().Expect(0);

        Assert.Contains("line 2, column rate", File.ReadAllText(drop.Path("refused/bad.csv.reason.txt")));
        Assert.Contains("Imported: 2 new", File.ReadAllText(drop.Path("imported/slow.csv.report.txt")));
        Assert.Equal(["later.csv.part"], Directory.GetFiles(drop.Root).Select(Path.GetFileName));
    }
}
