using System.Text.Json.Nodes;

namespace BatchValuation.EndToEnd.Tests.Deployment;

public sealed class ServiceTests : IDisposable
{
    private readonly HttpClient _http = new();

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task Serve_TwoHostsOnAnEmptyDatabase_ComeUp_FireOnce_AndStopCleanly()
    {
        using var desk = new Desk(migrated: false);
        Batchval[] hosts = [Serve("""{ "Schedules": {} }"""), Serve("""{ "Schedules": {} }""")];
        Array.ForEach(hosts, host => host.Ready());
        Array.ForEach(hosts, host => host.Terminate().Expect(0));

        // Whatever today is, it has a previous business day.
        var now = DateTime.UtcNow;
        desk.Generate($"{now.AddDays(-7):yyyy-MM-dd}", $"{now.AddDays(1):yyyy-MM-dd}", trades: 10);
        var settings =
            """{ "Schedules": { "s": { "Cron": "0/5 * * * * ?", "TimeZone": "UTC", "Calendar": "TARGET", "ValuationDay": "previous" } } }""";
        hosts = [Serve(settings), Serve(settings)];
        var urls = Array.ConvertAll(hosts, host => host.Ready());
        Wait.Until(
            () => desk.Db.Scalar<long>("SELECT count(*) FROM valuation.requests WHERE status = 'up-to-date'") >= 2,
            "it has fired three times"
        );

        Assert.Equal(0, desk.Db.Scalar<long>("SELECT count(*) - count(DISTINCT deadline) FROM valuation.requests"));
        Assert.Equal(
            0,
            desk.Db.Scalar<long>("SELECT count(*) - count(DISTINCT date) FILTER (WHERE official) FROM report.runs")
        );
        var health = JsonNode.Parse(await _http.GetStringAsync($"{urls[0]}/health"))!;
        Assert.Equal(("up", "up"), ((string?)health["status"], (string?)health["database"]));
        Assert.True((int)health["workers"]! >= 2 && (double)health["last_good_run"]!["age_seconds"]! >= 0);
        Assert.Matches(@"Value \d{4}-\d\d-\d\d", await _http.GetStringAsync($"{urls[1]}/hangfire/jobs/succeeded"));
        var metrics =
            await _http.GetStringAsync($"{urls[0]}/metrics") + await _http.GetStringAsync($"{urls[1]}/metrics");
        Assert.Matches("batchval_runs_total{.*status=\"finished\"} 1", metrics);
        Assert.Contains("batchval_last_good_run_age_seconds", metrics);

        Array.ForEach(hosts, host => host.Terminate().Expect(0));
        var logs = string.Concat(hosts.Select(host => host.Errors))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!);
        Assert.Contains(logs, entry => (long?)entry["State"]?["RunId"] == 1);

        Batchval Serve(string json)
        {
            desk.Configure(json);
            return desk.Start("serve", "--urls", Desk.AnyPort);
        }
    }

    [Fact]
    public async Task Demo_OnItsOwnPrivateServer_ValuesTheSamplesApartFromTheUsersData_AndServesThem()
    {
        using var folder = new TempFolder();
        using var demo = new Batchval(["demo", "--data-dir", folder.Root, "--urls", Desk.AnyPort]);
        var url = demo.Ready();

        Assert.Matches(@"Run \d+ for 2020-01-16 finished in", demo.Output);
        Assert.Contains("synthetic", demo.Output);
        Assert.Contains("Hangfire", await _http.GetStringAsync($"{url}/hangfire"));
        Assert.Contains("16 January 2020: finished", await _http.GetStringAsync(url));

        using var risk = new Batchval(["export", "var", "--date", "2020-01-16", "--data-dir", folder.Root, "--demo"]);
        Assert.Equal(["60"], Csv.Parse(risk.Expect(0).Output).Select(line => line["days"]).Distinct());

        using var warnings = new Batchval([
            "export",
            "warnings",
            "--date",
            "2020-01-16",
            "--data-dir",
            folder.Root,
            "--demo",
        ]);
        Assert.InRange(Csv.Parse(warnings.Expect(0).Output).Count(warning => warning["severity"] == "check"), 1, 2);

        using var own = new Batchval(["runs", "--format", "csv", "--data-dir", folder.Root]);
        using var demos = new Batchval(["runs", "--format", "csv", "--data-dir", folder.Root, "--demo"]);
        Assert.Empty(Csv.Parse(own.Expect(0).Output));
        Assert.Equal(61, Csv.Parse(demos.Expect(0).Output).Count(run => run["status"] == "finished"));

        demo.Terminate().Expect(0);
        Assert.False(
            File.Exists(folder.Path("postgres/postmaster.pid")),
            "The last command should stop the private server."
        );
    }
}
