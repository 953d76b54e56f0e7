namespace BatchValuation.EndToEnd.Tests.Pricing;

public sealed class RiskTests : IDisposable
{
    private static readonly string[] Range = ["--from", "2024-03-01", "--to", "2024-04-12"];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void Backfill_GeneratedHistory_ExplainsEveryChange_AndBucketsAddUp()
    {
        _desk.Configure("""{ "Worker": { "ChunkSize": 70 }, "Scenarios": { "up": { "RatesBp": 1 } } }""");
        _desk.Generate("2024-03-01", "2024-04-12", trades: 100, "--bermudans", "3");
        _desk.Generate("2024-03-01", "2024-04-12", trades: 30, "--index", "GBP-SONIA");

        _desk.Do(["backfill", .. Range]);

        var notionals = Directory
            .GetFiles(_desk.Folder.Root, "trades.csv", SearchOption.AllDirectories)
            .SelectMany(Csv.Read)
            .ToDictionary(t => t["trade_id"], t => t.Number("notional"));
        var prices = _desk.Export("prices", Range).ToDictionary(p => (p["run_id"], p["trade_id"]));
        var pnl = _desk.Export("pnl", Range);
        Assert.All(pnl, row =>
        {
            var change = Npv(row["run_id"], row) - Npv(row["previous_run_id"], row);
            Assert.Equal(
                change,
                "time rates vol smile cash trade_changes".Split(' ').Sum(row.Number),
                1e-8 * notionals[row["trade_id"]]
            );
            Assert.Equal(change, row.Number("total"));
            Assert.Equal(0, row.Number("unexplained"), 1e-8 * notionals[row["trade_id"]]);
        });
        Assert.Equal(["", "ended", "new"], pnl.Select(row => row["message"]).Distinct().Order());
        Assert.Contains(pnl, row => Math.Abs(row.Number("cash")) > 1e4);

        string[] last = ["--date", "2024-04-12"];
        var (totals, buckets, byBook) = (
            _desk.Export("totals", last),
            _desk.Export("sensitivities", last),
            _desk.Export("sensitivity-totals", last)
        );
        Assert.All(["dv01", "vega"], measure =>
        {
            Assert.Equal(
                totals.Sum(t => t.Number(measure)),
                buckets.Where(b => b["measure"] == measure).Sum(b => b.Number("value")),
                1e-6
            );
            Assert.Equal(
                totals.Sum(t => t.Number(measure)),
                byBook.Where(b => b["measure"] == measure).Sum(b => b.Number("value")),
                1e-6
            );
        });
        Assert.Equal(
            1,
            _desk.Export("scenarios", last).Sum(s => s.Number("change")) / totals.Sum(t => t.Number("dv01")),
            0.02
        );
        _desk.Do("replay", totals[0]["run_id"]);

        double Npv(string run, CsvRow row) => prices.GetValueOrDefault((run, row["trade_id"]))?.Number("npv") ?? 0;
    }

    [Fact]
    public void Explain_PreviousRunReplaced_StillNamesTheOneItUsed_WhichPruneKeeps()
    {
        _desk.Generate("2024-03-04", "2024-03-05", trades: 20);
        _desk.Do("run", "--date", "2024-03-04");
        _desk.Import(
            "trade_id,book,type,index,notional,start,end\nSYN-EUR-0000001,B,zero-bond,EUR-EURIBOR-6M,1e6,2024-01-02,2030-01-02"
        );
        _desk.Do("run", "--date", "2024-03-05");

        _desk.Do("run", "--date", "2024-03-04");
        _desk.Do("prune", "--older-than", "0");

        var pnl = _desk.Export("pnl", "--date", "2024-03-05");
        Assert.All(pnl, row => Assert.Equal("1", row["previous_run_id"]));
        Assert.Equal("moved from SYNTHETIC-OPTIONS", pnl[0]["message"]);
        _desk.Do("replay", "2");
    }
}
