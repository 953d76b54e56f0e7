using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BatchValuation.EndToEnd.Tests.Web;

public sealed class BrowserTests : BrowserTest
{
    private const string Markup = "<img src=x onerror=alert(1)>/\"&";

    [Fact]
    public async Task Overview_LeadsToASmileAndToAFailedTrade_WhoseIdStaysText()
    {
        Desk.Generate("2024-03-04", "2024-03-05", trades: 60);
        Desk.Import(
            $"trade_id,book,type,index,notional,start,end\n\"{Markup.Replace("\"", "\"\"")}\",<b>B</b>,zero-bond,USD-SOFR,1e6,2024-01-02,2030-01-02"
        );
        Desk.Try("backfill", "--from", "2024-03-04", "--to", "2024-03-05").Expect(3);
        await Open();

        await Expect(Heading()).ToContainTextAsync("5 March 2024: finished with failures");
        await Link(Markup).ClickAsync();
        await Expect(Heading()).ToHaveTextAsync(Markup);
        await Expect(Page.Locator(".banner")).ToContainTextAsync("curve USD-SOFR has no quotes");

        await Link("Cube").ClickAsync();
        await Page.GetByTitle("5Yx10Y").First.ClickAsync();
        await Expect(Heading()).ToContainTextAsync("5Y into 10Y");
        Assert.Equal(
            7,
            await Page.EvaluateAsync<int>(
                "Chart.getChart(document.querySelector('canvas')).data.datasets[0].data.length"
            )
        );
        await Link("This node over time").ClickAsync();
        await Expect(Page.Locator("canvas")).ToHaveCountAsync(6);

        // By keyboard alone.
        await Link("Book").PressAsync("Enter");
        await Page.GetByLabel("Search").PressSequentiallyAsync("0000007\n");
        await Link("SYN-EUR-0000007").PressAsync("Enter");
        await Expect(Page.Locator("figcaption").First).ToContainTextAsync("DV01 ladder");
        await Expect(Page.GetByRole(AriaRole.Cell, new() { Name = "Unexplained" })).ToBeVisibleAsync();

        await Link("Jobs").ClickAsync();
        await Page.GetByText("Back to site").ClickAsync();
        await Expect(Heading()).ToContainTextAsync("5 March 2024");
        await Page.SetViewportSizeAsync(375, 700);
        string[] pages =
        [
            "",
            "runs",
            "runs/2",
            "runs/2/book",
            "runs/2/cube",
            "runs/2/cube?index=EUR-EURIBOR-6M&kind=caplet",
            "runs/2/curves",
            "runs/2/compare?with=1",
            "runs/2/warnings",
            "runs/2/trade?trade_id=SYN-EUR-0000007",
            "runs/2/smile?index=EUR-EURIBOR-6M&kind=caplet&expiry=2Y&tenor=6M",
            "history",
            "history/books",
            "data",
            "runs/2/var",
            "runs/2/changes",
            "actions",
            "imports",
            "price",
            "runs/2/upcoming",
        ];
        foreach (var path in pages)
        {
            Assert.True((await Page.GotoAsync($"{Url}/{path}"))!.Ok, path);
            Assert.True(
                await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                $"/{path} is wider than a phone."
            );
        }

        Assert.Empty(Faults);
    }

    [Fact]
    public async Task Operator_UploadsBackfillsRunsAndSignsOff()
    {
        Desk.Generate("2024-03-04", "2024-03-08", trades: 10);
        await Open();
        await Expect(Heading()).ToHaveTextAsync("No runs yet");

        await Link("Actions").ClickAsync();
        await Page.GetByLabel("Quotes, fixings, trades")
            .SetInputFilesAsync(Desk.Folder.Write("sofr.csv", "date,rate_pct\n2024-03-01,5.31"));
        await Button("Preview").ClickAsync();
        await Expect(Page.Locator(".banner")).ToContainTextAsync("--index");
        await Page.GetByLabel("Index or curve").FillAsync("USD-SOFR");
        await Button("Preview again").ClickAsync();
        await Expect(Page.Locator(".banner")).ToContainTextAsync("5.31");
        Assert.Equal(0, Desk.Db.Scalar<long>("SELECT count(*) FROM market.fixings WHERE index = 'USD-SOFR'"));
        await Button("Import").ClickAsync();
        await Expect(Page.Locator(".banner")).ToContainTextAsync("1 new");

        await Link("Actions").ClickAsync();
        using (Gate.OnDate(Desk.Db, new DateOnly(2024, 3, 6)))
        {
            await Backfill("2024-03-04", "2024-03-08");
            await Expect(Page.Locator("[data-live]")).ToContainTextAsync("2 of 5");
            await Backfill("2024-03-06", "2024-03-07");
            await Button("Cancel").ClickAsync();
            await Expect(Page.Locator("[data-live]")).ToContainTextAsync("Cancelled");
        }

        await Expect(Page.Locator("[data-live=off]")).ToContainTextAsync("5 of 5");

        await Page.GetByLabel("Date", new() { Exact = true }).FillAsync("2024-03-08");
        await Button("Run").ClickAsync();
        await Expect(Page.Locator(".banner")).ToContainTextAsync("Nothing has changed");
        await Link("Open run 5").ClickAsync();
        await Button("Sign off run 5").ClickAsync();
        await Expect(Page.Locator("main")).ToContainTextAsync("Signed off by local");

        Assert.Equal(
            ["import", "import", "backfill", "backfill", "cancel", "run", "sign-off"],
            Desk.Db.Values<string>("SELECT action FROM report.actions ORDER BY id")
        );
        Assert.Empty(Faults);
    }

    private async Task Backfill(string from, string to)
    {
        await Page.GetByLabel("From", new() { Exact = true }).FillAsync(from);
        await Page.GetByLabel("To", new() { Exact = true }).FillAsync(to);
        await Button("Start backfill").ClickAsync();
        await Expect(Page.Locator("[data-live]")).ToContainTextAsync($"{from} to {to}");
    }

    [Fact]
    public async Task Hangfire_ListsAFailedRunAsFailed_RequeuesItsDate_AndShowsTheSchedules()
    {
        await Open();
        Desk.Try("run", "--date", "2024-03-04").Expect(1);
        Wait.Until(
            () => Desk.Db.Scalar<bool>("SELECT EXISTS (SELECT FROM hangfire.set WHERE key = 'recurring-jobs')"),
            "the schedules are listed"
        );
        await Page.GotoAsync($"{Url}/hangfire/recurring");
        await Expect(Page.Locator("tbody tr").First).ToContainTextAsync("eur-close");
        await Expect(Page.Locator("tbody tr").First).ToContainTextAsync("0 30 19 ? * MON-FRI");
        await Page.GotoAsync($"{Url}/hangfire/jobs/failed");
        await Expect(Page.Locator("tbody").First)
            .ToContainTextAsync("run 1 failed: there is no market data for 2024-03-04");

        Desk.Generate("2024-03-04", "2024-03-04", trades: 5);
        await Page.Locator("a.job-method").First.ClickAsync();
        await Button("Requeue").ClickAsync();
        Wait.Until(
            () => Desk.Db.Scalar<string>("SELECT statename FROM hangfire.job WHERE id = 1") == "Succeeded",
            "the job succeeds"
        );

        await Page.GotoAsync($"{Url}/hangfire/jobs/details/1");
        await Expect(Heading()).ToContainTextAsync("Value 2024-03-04: tried again, run 2 finished");
        await Link("Open run 2").ClickAsync();
        await Expect(Heading()).ToContainTextAsync("Run 2");
        Assert.Empty(Faults);
    }
}
