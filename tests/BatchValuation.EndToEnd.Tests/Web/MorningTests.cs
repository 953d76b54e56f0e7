using static Microsoft.Playwright.Assertions;

namespace BatchValuation.EndToEnd.Tests.Web;

/// <summary>A controller's morning, on the templates that an empty database offers.</summary>
public sealed class MorningTests : BrowserTest
{
    private const string Comment = "<b>agreed</b> with the bank";

    [Fact]
    public async Task Banner_IsGreenOnlyWhileEveryCheckPasses()
    {
        await Open();
        foreach (var name in await Page.Locator("a[download]").AllTextContentsAsync())
        {
            await (await Page.RunAndWaitForDownloadAsync(() => Link(name).ClickAsync())).SaveAsAsync(
                Desk.Folder.Path($"desk/{name}")
            );
        }

        Desk.Do("import", Desk.Folder.Path("desk"));
        Desk.Import("date,trade_id,source,npv\n2024-03-15,SWAP-1,BANK-A,50000");
        Desk.Do("backfill", "--from", "2024-03-14", "--to", "2024-03-15");

        await ExpectOverview("partial", "1 check open", "controls");
        await Expect(Page.Locator("main")).ToContainTextAsync("P&L since 14 March");
        await Link("1 × mark-gap").ClickAsync();
        await Page.GetByLabel("Comment on SWAP-1").FillAsync(Comment);
        await Button("Acknowledge").ClickAsync();
        await Expect(Page.Locator(".known")).ToContainTextAsync(Comment);
        await ExpectOverview("finished", "ready to sign off");

        // A trade in a currency without quotes: first the runs are outdated, and then its P&L is missing.
        Desk.Import("trade_id,book,type,index,notional,start,end\nU,B,zero-bond,USD-SOFR,1e6,2024-01-02,2030-01-02");
        await ExpectOverview("partial", "1 check open", "up-to-date");
        Desk.Try("backfill", "--from", "2024-03-14", "--to", "2024-03-15").Expect(3);
        await ExpectOverview("partial", "2 checks open", "data", "valued");

        await Link("Runs").ClickAsync();
        await Expect(Page.Locator("tbody tr:not(.remark)")).ToHaveCountAsync(2);
        await Link("1 older").ClickAsync();
        await Expect(Link("Run 2")).ToBeVisibleAsync();
        await Link("Data").ClickAsync();
        await Expect(Page.Locator(".arrivals tr", new() { HasText = "swaption vols" })).ToContainTextAsync("✓ 12");
        Assert.Empty(Faults);
    }

    [Fact]
    public async Task Book_RowsAddUpToItsTotal_WithEndedAndMovedTrades_AndNoFigureIsCutOnAPhone()
    {
        const string Columns = "trade_id,book,type,index,notional,start,end,valid_from";
        Desk.Do("init", Desk.Folder.Path("desk"));
        Desk.Do("import", Desk.Folder.Path("desk"));
        Desk.Import(
            $"""
            {Columns}
            ENDS,SWAPS,zero-bond,EUR-EURIBOR-6M,900000000,2024-01-02,2030-01-02,
            MOVES,SWAPS,zero-bond,EUR-EURIBOR-6M,1000000,2024-01-02,2030-01-02,
            MOVES,OPTIONS,zero-bond,EUR-EURIBOR-6M,2000000,2024-01-02,2030-01-02,2024-03-15
            OLD,SWAPS,zero-bond,EUR-EURIBOR-6M,1000000,2020-01-02,2023-01-02,
            """
        );
        Desk.Import("date,trade_id,event,amount\n2024-03-15,ENDS,terminate,700000000");
        Desk.Do("backfill", "--from", "2024-03-14", "--to", "2024-03-15");
        var total = Desk.Export("totals", "--run", "2").Single(row => row["book"] == "SWAPS");
        await Open();

        await Expect(Page.Locator(".changes")).ToContainTextAsync("notional from 1,000,000 to 2,000,000");
        var split = await Amounts(".card .split td:nth-child(2)");
        Assert.Equal(split[^1], split.SkipLast(1).Sum(), split.Count / 2.0);
        await Link("SWAPS").ClickAsync();
        await Expect(Page.Locator("tbody td:first-child a")).ToHaveTextAsync(["ENDS", "MOVES", "SWAP-1"]);
        await Expect(Page.Locator("tbody tr").Last).ToContainTextAsync("8,000,000");
        await Expect(Page.Locator("tbody tr").Last).ToContainTextAsync("long receiver");
        foreach (var column in new[] { "npv", "profit" })
        {
            Assert.Equal(total.Number(column), (await Amounts($"tbody .{column}")).Sum(), 1.5);
            Assert.Equal(total.Number(column), (await Amounts($"tfoot .{column}")).Single(), 0.5);
        }

        await Page.SetViewportSizeAsync(390, 800);
        Assert.True(await Page.Locator(".scroll").EvaluateAsync<bool>("box => box.scrollWidth <= box.clientWidth"));
        await Link("ENDS").ClickAsync();
        await Expect(Page.Locator("main")).ToContainTextAsync("700,000,000.00");
        await Page.GotoAsync($"{Url}/runs/2/trade?trade_id=MOVES");
        await Expect(Page.Locator(".versions tbody tr").First).ToContainTextAsync("book from SWAPS to OPTIONS");
        await Page.GotoAsync($"{Url}/runs/2/book?book=SWAPS&show=all");
        await Expect(Link("OLD")).ToBeVisibleAsync();
        Assert.Empty(Faults);
    }

    private async Task ExpectOverview(string colour, string verdict, params string[] open)
    {
        await Page.GotoAsync(Url);
        await Expect(Page.Locator($".headline.{colour} h1")).ToContainTextAsync(verdict);
        Assert.Equal(
            open,
            await Page.Locator(".checks .partial")
                .EvaluateAllAsync<string[]>("checks => checks.map(check => check.dataset.check)")
        );
    }

    private async Task<List<double>> Amounts(string cells) =>
        [
            .. (await Page.Locator(cells).AllTextContentsAsync())
                .Where(text => text != "–")
                .Select(text => double.Parse(text.Replace('−', '-'))),
        ];
}
