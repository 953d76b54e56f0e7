using BatchValuation.Storage.Access;

namespace BatchValuation.EndToEnd.Tests.Import;

public sealed class DropFolderTests : IDisposable
{
    private readonly Desk _desk = new();
    private readonly TempFolder _drop = new();

    public DropFolderTests() => _desk.Configure("""{ "Schedules": {}, "Import": { "SettleSeconds": 0.3 } }""");

    private List<double> Rates => _desk.Db.Values<double>("SELECT rate FROM market.current_fixings ORDER BY date");

    public void Dispose()
    {
        _desk.Dispose();
        _drop.Dispose();
    }

    [Fact]
    public void File_ThatCannotBeMoved_IsImportedOnce_AlsoAfterARestart()
    {
        // Not even root can make a folder where there is a file. This one is empty, and so is left alone.
        File.WriteAllBytes(_drop.Path("imported"), []);
        _drop.Write("first.csv", Fixing(15, 0.01));
        var serve = Serve();
        Wait.Until(() => serve.Errors.Contains("cannot be moved aside"), "it says so");
        serve.Terminate().Expect(0);
        _desk.Import(Fixing(15, 0.02));

        File.Delete(_drop.Path("imported"));
        Serve();
        Wait.Until(() => File.Exists(_drop.Path("imported/first.csv.report.txt")), "it is moved");

        Assert.Equal([0.02], Rates);
        Assert.Equal(2, _desk.Db.Scalar<long>("SELECT count(*) FROM market.imports"));
    }

    [Fact]
    public void File_ThatHasToWait_OverwritesNoLaterCorrection_AndIsNotRefusedForATimeout()
    {
        _desk.Address = _desk.Db.ConnectionString + ";Options=-c lock_timeout=300";
        var serve = Serve();
        using (var blocker = _desk.Db.Database.Open())
        using (blocker.SessionLock(LockKind.Import, 0))
        {
            _drop.Write("first.csv", Fixing(15, 0.01) + "2020-01-16,EUR-ESTR,0.01");
            Wait.Until(() => serve.Errors.Contains("lock timeout"), "the import is broken off");
            _desk.Db.Execute("INSERT INTO market.fixings (date, index, rate) VALUES ('2020-01-16', 'EUR-ESTR', 0.02)");
        }

        _drop.Write("unfinished-line.csv", Fixing(17, 0.01).TrimEnd());
        _drop.Write("with-its-correction.csv", Fixing(17, 0.03));
        Wait.Until(() => Directory.GetFiles(_drop.Root).Length == 0, "all are taken");

        Assert.Equal([0.01, 0.02, 0.03], Rates);
        Assert.Contains(
            "stay as they are: 2020-01-16 EUR-ESTR",
            File.ReadAllText(_drop.Path("imported/first.csv.report.txt"))
        );
    }

    [Fact]
    public void CatchUp_WaitsForTheFilesThatCameDuringTheDowntime()
    {
        _desk.Do(
            "generate",
            "--from",
            $"{DateTime.UtcNow.AddDays(-12):yyyy-MM-dd}",
            "--to",
            $"{DateTime.UtcNow.AddDays(1):yyyy-MM-dd}",
            "--trades",
            "5",
            "--out",
            _drop.Root
        );
        _desk.Db.Execute("INSERT INTO valuation.schedules VALUES ('s', now() - interval '2 days')");
        _desk.Configure(
            """
            { "Import": { "SettleSeconds": 2 }, "Schedules": {
                "s": { "Cron": "0 0 3 * * ?", "TimeZone": "UTC", "Calendar": "TARGET", "ValuationDay": "previous", "WaitMinutes": 0 } } }
            """
        );

        Serve();

        Wait.Until(() => _desk.Db.Scalar<bool>("SELECT bool_or(status <> 'running') FROM report.runs"), "a run ends");
        Assert.Equal(
            "finished 5",
            _desk.Db.Scalar<string>(
                "SELECT status || ' ' || trades FROM report.runs WHERE status <> 'running' ORDER BY run_id"
            )
        );
    }

    private static string Fixing(int day, double rate) => $"date,index,rate\n2020-01-{day},EUR-ESTR,{rate}\n";

    private Batchval Serve()
    {
        var serve = _desk.Start("serve", "--urls", Desk.AnyPort, "--drop-folder", _drop.Root);
        serve.Ready();
        return serve;
    }
}
