using BatchValuation.Storage;
using BatchValuation.Storage.Server;

namespace BatchValuation.EndToEnd.Tests.Work;

public class CrashTests
{
    private const int Kills = 20;
    private const int Days = 42;
    private static readonly string[] Backfill = ["backfill", "--from", "2024-02-01", "--to", "2024-04-03"];

    [Fact]
    public async Task Backfill_TwentyKillsAndTwoDatabaseCrashes_EndsAsAnUndisturbedOne_AndIsNeverSeenInPart()
    {
        using var folder = new TempFolder();
        using var server = new PrivateServer(folder.Root);
        using var calm = new Desk();
        using var stormy = new Desk(server: server);
        foreach (var desk in new[] { calm, stormy })
            desk.Generate("2024-02-01", "2024-04-02", trades: 90);
        calm.Do(Backfill);
        stormy.Configure("""{ "Worker": { "Threads": 1, "ChunkSize": 20 } }""");
        stormy.Do([.. Backfill, "--no-wait"]);

        using var stop = new CancellationTokenSource();
        var reader = Task.Factory.StartNew(() => WatchForParts(stormy.Db, stop.Token), TaskCreationOptions.LongRunning);
        var random = new Random(20);
        Batchval[] workers = [stormy.Start("worker"), stormy.Start("worker")];
        for (var kill = 1; kill <= Kills; kill++)
        {
            // Each kill comes a seeded number of chunks, and then of milliseconds, after the one before.
            var target = Read(stormy.Db, "SELECT count(done_at) FROM valuation.chunks") + random.Next(1, 3);
            Wait.Until(
                () => Read(stormy.Db, "SELECT count(done_at) FROM valuation.chunks") >= target,
                $"work goes on after kill {kill - 1}"
            );
            await Task.Delay(random.Next(30));
            Assert.True(
                Read(stormy.Db, "SELECT count(*) FROM report.runs WHERE official") < Days,
                "The backfill ended before the kills did."
            );
            if (kill is 7 or 14)
                server.Crash(downtime: TimeSpan.FromSeconds(1));
            Array.ForEach(kill is 7 or 14 ? workers[..1] : workers, worker => worker.Kill());
            workers = kill is 7 or 14
                ? [workers[1], stormy.Start("worker")]
                : [stormy.Start("worker"), stormy.Start("worker")];
        }

        Wait.Until(
            () => Read(stormy.Db, "SELECT count(*) FROM report.runs WHERE official") == Days,
            "the backfill ends",
            Batchval.LongestCommandSeconds
        );
        await stop.CancelAsync();

        Assert.True(await reader > 100, "The reader hardly looked.");
        Assert.Equal(Days, Read(stormy.Db, "SELECT count(*) FROM report.runs"));
        Assert.Equal(Results.Digests(calm.Db), Results.Digests(stormy.Db));
        Assert.True(
            Read(stormy.Db, "SELECT count(*) FROM valuation.chunks WHERE attempts > 1") > 0,
            "No kill hit a chunk in hand."
        );
    }

    [Fact]
    public void Run_DatabaseCrashesUnderIt_IsRetried()
    {
        using var folder = new TempFolder();
        using var server = new PrivateServer(folder.Root);
        using var desk = new Desk(server: server);
        desk.Load("swaptions");
        Batchval run;
        using (Gate.OnPrices(desk.Db))
        {
            run = desk.Start("run", "--date", "2020-01-16");
            Wait.Until(
                () => Read(desk.Db, "SELECT count(*) FROM valuation.chunks WHERE attempts = 1") == 1,
                "the chunk begins"
            );
            server.Crash(downtime: TimeSpan.FromSeconds(3));
        }

        Assert.Contains("The database is unavailable", run.Expect(0).Errors);
        Assert.Equal(180, Read(desk.Db, "SELECT count(*) FROM report.prices"));
    }

    private static long WatchForParts(TestDatabase db, CancellationToken stop)
    {
        var looks = 0;
        for (; !stop.WaitHandle.WaitOne(50); looks++)
        {
            Assert.Equal(
                0,
                Read(
                    db,
                    """
                    SELECT count(*) FROM report.runs r
                    FULL JOIN (SELECT run_id, count(*) AS n FROM report.prices WHERE "primary"
                        GROUP BY run_id) p USING (run_id)
                    FULL JOIN (SELECT run_id, count(*) AS n FROM report.calibrations GROUP BY run_id) c USING (run_id)
                    WHERE CASE WHEN r.status = 'finished' THEN (p.n, c.n) IS DISTINCT
                        FROM (r.trades, r.smiles) ELSE p.n IS NOT NULL OR c.n IS NOT NULL END
                    """
                )
            );
        }

        return looks;
    }

    private static long Read(TestDatabase db, string sql)
    {
        long? value = null;
        Wait.Until(
            () =>
            {
                try
                {
                    value = db.Scalar<long>(sql);
                }
                catch (Exception e) when (Database.IsOutage(e))
                {
                    // The test itself has crashed the server.
                }

                return value is not null;
            },
            "the database answers"
        );
        return value!.Value;
    }
}
