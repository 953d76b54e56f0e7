using System.Text.RegularExpressions;
using BatchValuation.Host.Settings;
using Xunit.Abstractions;

namespace BatchValuation.EndToEnd.Tests.Releases;

/// <summary>A database that a release wrote opens, whole, in this program.</summary>
public partial class UpgradeTests(ITestOutputHelper output)
{
    // Each release stored runs 1 to 6, and left a backfill of three days in its queue.
    private const int StoredRuns = 6;
    private const int QueuedDays = 3;

    private const string OpenWork = """
        SELECT (SELECT count(*) FROM valuation.requests WHERE done_at IS NULL)
             + (SELECT count(*) FROM valuation.runs WHERE status = 'running')
        """;

    [Theory]
    [MemberData(nameof(Release.Commits), MemberType = typeof(Release))]
    public async Task Upgrade_KeepsEveryExportedCell_EndsTheQueuedWork_AndItsDumpRestores(string commit)
    {
        var release = new Release(commit);
        using var desk = release.Restore();
        const string Mark = "SELECT name || handled_until FROM valuation.schedules";
        var mark = desk.Db.Scalar<string>(Mark);
        var queued = desk.Db.Values<DateOnly>("SELECT date FROM valuation.requests WHERE done_at IS NULL ORDER BY 1");
        var oldJob = desk.Db.Scalar<long>("SELECT id FROM hangfire.job WHERE statename = 'Enqueued'");
        Assert.Equal((QueuedDays, QueuedDays), (queued.Count, desk.Db.Scalar<long>(OpenWork)));

        desk.Do("db", "migrate");

        var exports = release.Exports();
        AssertSameCells("runs", exports["runs"], Csv.Parse(desk.Do("runs", "--format", "csv").Output));
        Assert.Equal(mark, desk.Db.Scalar<string>(Mark));

        desk.Configure("""{ "Schedules": {} }""");
        var server = desk.Start("serve", "--urls", Desk.AnyPort);
        using var http = new HttpClient { BaseAddress = new Uri(server.Ready()) };
        foreach (var (name, rows) in exports)
        {
            if (name.Split('.') is not [var table, var run])
                continue;
            var current = Csv.Parse(await http.GetStringAsync($"/api/runs/{run}/{table}/download"));
            if (table == "cash-flows")
                AssertSameFlows(name, rows, current);
            else
                AssertSameCells(name, rows, current);
        }

        // The job that the release enqueued must find its class: the sweeper would hide that by sending a new one.
        Wait.Until(() => desk.Db.Scalar<long>(OpenWork) == 0, "the queued backfill ends");
        Wait.Until(
            () => desk.Db.Scalar<string>("SELECT statename FROM hangfire.job WHERE id = $1", oldJob) == "Succeeded",
            "the old job succeeds"
        );
        server.Terminate().Expect(0);
        Assert.Equal(
            queued,
            desk.Db.Values<DateOnly>(
                $"SELECT date FROM report.runs WHERE official AND run_id > {StoredRuns} ORDER BY 1"
            )
        );

        using var copy = new Desk(migrated: false);
        desk.Db.DumpInto(copy.Db);
        Assert.Equal(Results.Digests(desk.Db), Results.Digests(copy.Db));
        Assert.Contains("identical", copy.Do("replay", $"{StoredRuns + QueuedDays}").Output);
    }

    [Theory]
    [MemberData(nameof(Release.Commits), MemberType = typeof(Release))]
    public void Replay_OfEachReleasedRun_Succeeds_ExceptWhereTheRunbookListsACorrection(string commit)
    {
        using var desk = new Release(commit).Restore();
        for (var run = 1; run <= StoredRuns; run++)
        {
            var isCorrected = (commit, run) is ("cdc5fee", 3 or 4);
            var verdict = desk.Try("replay", $"{run}").Expect(isCorrected ? 1 : 0).Output;

            // This says whether the run agrees to the bit, or only within rounding, as on another processor.
            output.WriteLine(verdict);
            if (isCorrected)
                AssertOnlyTheMoveBetweenBooksDiffers(verdict);
        }
    }

    [Theory]
    [MemberData(nameof(Release.Commits), MemberType = typeof(Release))]
    public void Settings_TheReleasesExample_AreStillAccepted(string commit) =>
        Assert.Equal(
            "CHF",
            HostSettings.Load(new Release(commit).Path("example.json")).Valuation.Market("CHF-SARON").Index.Currency
        );

    // That release gave the trade "amended", which moves between books, one row of P&L instead of two.
    // So the totals of its two books differ as well.
    private static void AssertOnlyTheMoveBetweenBooksDiffers(string verdict)
    {
        var differences = DifferenceRow().Matches(verdict).Select(row => row.Groups["subject"].Value).Distinct();
        Assert.Equal(["pnl", "totals"], DifferingTable().Matches(verdict).Select(table => table.Groups["name"].Value));
        Assert.Equal(["amended", "B", "MOVED"], differences);
    }

    private static void AssertSameCells(string export, List<CsvRow> released, List<CsvRow> current)
    {
        Assert.Equal((export, released.Count), (export, current.Count));
        foreach (var (old, now) in released.Zip(current))
            Assert.Equal(old.Cells, now.Cells.Take(old.Cells.Count));
    }

    // Cash flows are not stored but worked out on demand, so another version or processor may round them otherwise.
    private void AssertSameFlows(string export, List<CsvRow> released, List<CsvRow> current)
    {
        Assert.Equal((export, released.Count), (export, current.Count));
        var rounded = (
            from pair in released.Zip(current)
            from column in pair.First.Cells.Keys
            where pair.First[column] != pair.Second[column]
            select (Old: pair.First, Now: pair.Second, Column: column)
        ).ToList();

        foreach (var (old, now, column) in rounded)
        {
            Assert.Contains(column, (string[])["rate", "amount", "present_value", "discount_factor", "notional"]);
            var isMoney = column is not ("rate" or "discount_factor");
            var scale = isMoney ? Math.Abs(old.Number(old["notional"] == "" ? "amount" : "notional")) : 1;
            Assert.Equal(old.Number(column), now.Number(column), 1e-9 * scale);
        }

        if (rounded.Count > 0)
            output.WriteLine($"{export}: {rounded.Count} cells agree only within 1e-9 of notional, not to the bit.");
    }

    [GeneratedRegex(@"^(?<name>[a-z ]+): \d+ changes?$", RegexOptions.Multiline)]
    private static partial Regex DifferingTable();

    [GeneratedRegex(@"^ +(?!Of )(?<subject>\S+)", RegexOptions.Multiline)]
    private static partial Regex DifferenceRow();
}
