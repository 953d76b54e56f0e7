using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BatchValuation.EndToEnd.Tests.Web;

/// <summary>In real Chromium. No test may cause a console error or a request to another host.</summary>
public abstract class BrowserTest : IAsyncLifetime, IDisposable
{
    private protected Desk Desk { get; } = new();
    private protected List<string> Faults { get; } = [];
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;
    private protected IPage Page { get; private set; } = null!;
    private protected string Url { get; private set; } = "";

    public async Task InitializeAsync()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium() });
        Page = await _browser.NewPageAsync();
        SetDefaultExpectTimeout(120_000);
        Page.Console += (_, message) => Faults.AddRange(message.Type == "error" ? [$"{Page.Url}: {message.Text}"] : []);
        Page.PageError += (_, error) => Faults.Add(error);
        Page.Dialog += (_, dialog) => Faults.Add($"A script ran: {dialog.Message}");
        Page.Request += (_, request) =>
            Faults.AddRange(
                request.Url.StartsWith(Url, StringComparison.Ordinal) ? [] : [$"Outside request: {request.Url}"]
            );
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    public void Dispose()
    {
        Desk.Dispose();
        GC.SuppressFinalize(this);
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

    private protected async Task Open() =>
        await Page.GotoAsync(Url = Desk.Start("serve", "--urls", Desk.AnyPort).Ready());

    private protected ILocator Heading() => Page.Locator("h1");

    private protected ILocator Link(string name) =>
        Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First;

    private protected ILocator Button(string name) =>
        Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First;
}
