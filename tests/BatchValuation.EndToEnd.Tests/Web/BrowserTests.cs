using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BatchValuation.EndToEnd.Tests.Web;

/// <summary>In real Chromium. No test may cause a console error or a request to another host.</summary>
public sealed class BrowserTests : IAsyncLifetime, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>/\"&";

    private readonly Desk _desk = new();
    private readonly List<string> _faults = [];
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;
    private IPage _page = null!;
    private string _url = "";

    public async Task InitializeAsync()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium() });
        _page = await _browser.NewPageAsync();
        SetDefaultExpectTimeout(120_000);
        _page.Console += (_, message) =>
            _faults.AddRange(message.Type == "error" ? [$"{_page.Url}: {message.Text}"] : []);
        _page.PageError += (_, error) => _faults.Add(error);
        _page.Dialog += (_, dialog) => _faults.Add($"A script ran: {dialog.Message}");
        _page.Request += (_, request) =>
            _faults.AddRange(
                request.Url.StartsWith(_url, StringComparison.Ordinal) ? [] : [$"Outside request: {request.Url}"]
            );
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task Overview_LeadsToASmileAndToAFailedTrade_WhoseIdStaysText()
    {
        _desk.Generate("2024-03-04", "2024-03-05", trades: 60);
        _desk.Import(
            $"trade_id,book,type,index,notional,start,end\n\"{Markup.Replace("\"", "\"\"")}\",<b>B</b>,zero-bond,USD-SOFR,1e6,2024-01-02,2030-01-02"
        );
        _desk.Start("backfill", "--from", "2024-03-04", "--to", "2024-03-05").Expect(3);
        await Open();

        await Expect(Heading()).ToContainTextAsync("5 March 2024: finished with failures");
        await Link(Markup).ClickAsync();
        await Expect(Heading()).ToHaveTextAsync(Markup);
        await Expect(_page.Locator(".banner")).ToContainTextAsync("curve USD-SOFR has no quotes");

        await Link("Cube").ClickAsync();
        await _page.GetByTitle("5Yx10Y").First.ClickAsync();
        await Expect(Heading()).ToContainTextAsync("5Y into 10Y");
        Assert.Equal(
            7,
            await _page.EvaluateAsync<int>(
                "Chart.getChart(document.querySelector('canvas')).data.datasets[0].data.length"
            )
        );
        await Link("This node over time").ClickAsync();
        await Expect(_page.Locator("canvas")).ToHaveCountAsync(6);

        // By keyboard alone.
        await Link("Book").PressAsync("Enter");
        await _page.GetByLabel("Search").PressSequentiallyAsync("0000007\n");
        await Link("SYN-EUR-0000007").PressAsync("Enter");
        await Expect(_page.Locator("figcaption").First).ToContainTextAsync("DV01 ladder");
        await Expect(_page.GetByRole(AriaRole.Cell, new() { Name = "Unexplained" })).ToBeVisibleAsync();

        await Link("Jobs").ClickAsync();
        await _page.GetByText("Back to site").ClickAsync();
        await Expect(Heading()).ToContainTextAsync("5 March 2024");
        await _page.SetViewportSizeAsync(375, 700);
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
            "actions",
            "imports",
            "price",
            "runs/2/upcoming",
        ];
        foreach (var path in pages)
        {
            Assert.True((await _page.GotoAsync($"{_url}/{path}"))!.Ok, path);
            Assert.True(
                await _page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                $"/{path} is wider than a phone."
            );
        }

        Assert.Empty(_faults);
    }

    [Fact]
    public async Task Operator_UploadsBackfillsRunsAndSignsOff()
    {
        _desk.Generate("2024-03-04", "2024-03-08", trades: 10);
        await Open();
        await Expect(Heading()).ToHaveTextAsync("No runs yet");

        await Link("Actions").ClickAsync();
        await _page
            .GetByLabel("Quotes, fixings, trades")
            .SetInputFilesAsync(_desk.Folder.Write("sofr.csv", "date,rate_pct\n2024-03-01,5.31"));
        await Button("Preview").ClickAsync();
        await Expect(_page.Locator(".banner")).ToContainTextAsync("--index");
        await _page.GetByLabel("Index or curve").FillAsync("USD-SOFR");
        await Button("Preview again").ClickAsync();
        await Expect(_page.Locator(".banner")).ToContainTextAsync("5.31");
        Assert.Equal(0, _desk.Db.Scalar<long>("SELECT count(*) FROM market.fixings WHERE index = 'USD-SOFR'"));
        await Button("Import").ClickAsync();
        await Expect(_page.Locator(".banner")).ToContainTextAsync("1 new");

        await Link("Actions").ClickAsync();
        using (Gate.OnDate(_desk.Db, new DateOnly(2024, 3, 6)))
        {
            await Backfill("2024-03-04", "2024-03-08");
            await Expect(_page.Locator("[data-live]")).ToContainTextAsync("2 of 5");
            await Backfill("2024-03-06", "2024-03-07");
            await Button("Cancel").ClickAsync();
            await Expect(_page.Locator("[data-live]")).ToContainTextAsync("Cancelled");
        }

        await Expect(_page.Locator("[data-live=off]")).ToContainTextAsync("5 of 5");

        await _page.GetByLabel("Date", new() { Exact = true }).FillAsync("2024-03-08");
        await Button("Run").ClickAsync();
        await Expect(_page.Locator(".banner")).ToContainTextAsync("Nothing has changed");
        await Link("Open run 5").ClickAsync();
        await Button("Sign off run 5").ClickAsync();
        await Expect(_page.Locator("main")).ToContainTextAsync("Signed off by local");

        Assert.Equal(
            ["import", "import", "backfill", "backfill", "cancel", "run", "sign-off"],
            _desk.Db.Values<string>("SELECT action FROM report.actions ORDER BY id")
        );
        Assert.Empty(_faults);
    }

    private static string Chromium() =>
        Environment.GetEnvironmentVariable("BATCHVAL_CHROMIUM")
        ?? Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                "chromium chromium-browser google-chrome".Split(' ').Select(name => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException(
            "Chromium is not on PATH. ./build.sh test installs it; or set BATCHVAL_CHROMIUM."
        );

    private async Task Open() => await _page.GotoAsync(_url = _desk.Start("serve", "--urls", Desk.AnyPort).Ready());

    private async Task Backfill(string from, string to)
    {
        await _page.GetByLabel("From", new() { Exact = true }).FillAsync(from);
        await _page.GetByLabel("To", new() { Exact = true }).FillAsync(to);
        await Button("Start backfill").ClickAsync();
        await Expect(_page.Locator("[data-live]")).ToContainTextAsync($"{from} to {to}");
    }

    private ILocator Heading() => _page.Locator("h1");

    private ILocator Link(string name) => _page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First;

    private ILocator Button(string name) => _page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First;

    [Fact]
    public async Task Hangfire_ListsAFailedRunAsFailed_RequeuesItsDate_AndShowsTheSchedules()
    {
        await Open();
        _desk.Start("run", "--date", "2024-03-04").Expect(1);
        await _page.GotoAsync($"{_url}/hangfire/recurring");
        await Expect(_page.Locator("tbody tr").First).ToContainTextAsync("eur-close");
        await Expect(_page.Locator("tbody tr").First).ToContainTextAsync("0 30 19 ? * MON-FRI");
        await _page.GotoAsync($"{_url}/hangfire/jobs/failed");
        await Expect(_page.Locator("tbody").First)
            .ToContainTextAsync("run 1 failed: there is no market data for 2024-03-04");

        _desk.Generate("2024-03-04", "2024-03-04", trades: 5);
        await _page.Locator("a.job-method").First.ClickAsync();
        await Button("Requeue").ClickAsync();
        Wait.Until(
            () => _desk.Db.Scalar<string>("SELECT statename FROM hangfire.job WHERE id = 1") == "Succeeded",
            "the job succeeds"
        );

        await _page.GotoAsync($"{_url}/hangfire/jobs/details/1");
        await Expect(Heading()).ToContainTextAsync("Value 2024-03-04: tried again, run 2 finished");
        await Link("Open run 2").ClickAsync();
        await Expect(Heading()).ToContainTextAsync("Run 2");
        Assert.Empty(_faults);
    }
}
