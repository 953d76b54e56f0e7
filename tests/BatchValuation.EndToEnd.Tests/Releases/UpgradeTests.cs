using System.Numerics;
using System.Runtime.Intrinsics.X86;
using BatchValuation.Host.Settings;
using BatchValuation.Jobs.Runs;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Storage.Schema;

namespace BatchValuation.EndToEnd.Tests.Releases;

/// <summary>A database that a release wrote opens, whole, in this program.</summary>
public class UpgradeTests
{
    private const string OpenWork = """
        SELECT (SELECT count(*) FROM valuation.requests WHERE done_at IS NULL)
             + (SELECT count(*) FROM valuation.runs WHERE status = 'running')
        """;

    // Another vector width or C library moves the last digits, so there only prices can be compared.
    private static bool IsLikeTheReleasesProcessor =>
        OperatingSystem.IsLinux() && Fma.IsSupported && Vector<double>.Count == 4;

    [Theory]
    [MemberData(nameof(Release.Commits), MemberType = typeof(Release))]
    public async Task Upgrade_KeepsEveryExportedCell_EndsTheQueuedWork_AndItsDumpRestores(string commit)
    {
        var release = new Release(commit);
        using var desk = release.Restore();
        const string Mark = "SELECT name || handled_until FROM valuation.schedules";
        var mark = desk.Db.Scalar<string>(Mark);
        Assert.Equal(3, desk.Db.Scalar<long>(OpenWork));

        desk.Do("db", "migrate");

        var exports = release.Exports();
        AssertSameCells(exports["runs"], Csv.Parse(desk.Do("runs", "--format", "csv").Output));
        Assert.Equal(mark, desk.Db.Scalar<string>(Mark));

        desk.Configure("""{ "Schedules": {} }""");
        var server = desk.Start("serve", "--urls", Desk.AnyPort);
        using var http = new HttpClient { BaseAddress = new Uri(server.Ready()) };
        foreach (var (name, rows) in exports)
        {
            if (name.Split('.') is [var table, var run])
                AssertSameCells(rows, Csv.Parse(await http.GetStringAsync($"/api/runs/{run}/{table}/download")));
        }

        // The job that the release enqueued must find its class: the sweeper would hide that by sending a new one.
        Wait.Until(() => desk.Db.Scalar<long>(OpenWork) == 0, "the queued backfill ends");
        Wait.Until(
            () => desk.Db.Scalar<string>("SELECT statename FROM hangfire.job WHERE id = 7") == "Succeeded",
            "the old job succeeds"
        );
        server.Terminate().Expect(0);
        Assert.Equal(
            ["2024-04-02", "2024-04-03", "2024-04-04"],
            desk.Db.Values<string>("SELECT date::text FROM report.runs WHERE official AND run_id > 6 ORDER BY date")
        );

        using var copy = new Desk(migrated: false);
        desk.Db.DumpInto(copy.Db);
        Assert.Equal(Results.Digests(desk.Db), Results.Digests(copy.Db));
        Assert.Contains("identical", copy.Do("replay", "9").Output);
    }

    [Theory]
    [MemberData(nameof(Release.Commits), MemberType = typeof(Release))]
    public void Replay_OfEachReleasedRun_DiffersOnlyWhereTheRunbookSays(string commit)
    {
        using var desk = new Release(commit).Restore();
        Migrator.Migrate(desk.Db.Database);
        using var connection = desk.Db.Database.Open();

        var differences = Enumerable
            .Range(1, 6)
            .SelectMany(id => Replay.Differences(connection, connection.PublishedRun(id), threads: 1))
            .Where(difference => !IsCorrected(difference))
            .ToList();

        if (IsLikeTheReleasesProcessor)
            Assert.Empty(differences);
        Assert.All(differences.Where(difference => difference is { Table: "prices", Field: "npv" }), price =>
            Assert.Equal(double.Parse(price.Before!), double.Parse(price.After!), 0.01)
        );
    }

    [Theory]
    [MemberData(nameof(Release.Commits), MemberType = typeof(Release))]
    public void Settings_TheReleasesExample_AreStillAccepted(string commit) =>
        Assert.Equal(
            "CHF",
            HostSettings.Load(new Release(commit).Path("example.json")).Valuation.Market("CHF-SARON").Index.Currency
        );

    // Its trade "amended" moves between books.
    private static bool IsCorrected(Difference difference) =>
        difference.Table == "pnl" && difference.Subject.StartsWith("amended ", StringComparison.Ordinal);

    private static void AssertSameCells(List<CsvRow> released, List<CsvRow> current)
    {
        Assert.Equal(released.Count, current.Count);
        foreach (var (old, now) in released.Zip(current))
            Assert.Equal(old.Cells, now.Cells.Take(old.Cells.Count));
    }
}
