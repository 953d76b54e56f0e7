namespace BatchValuation.EndToEnd.Tests.Work;

public class ConcurrencyTests
{
    private static readonly string[] Run = ["run", "--date", "2020-01-16"];

    [Fact]
    public void Backfill_OneWorkerOrThree_AnyChunkSize_GivesIdenticalResults()
    {
        string[] backfill = ["backfill", "--from", "2024-03-25", "--to", "2024-04-05"];
        using var alone = new Desk();
        using var shared = new Desk();
        foreach (var desk in new[] { alone, shared })
            desk.Generate("2024-03-25", "2024-04-05", trades: 120, "--bermudans", "4");
        alone.Configure("""{ "Worker": { "Threads": 1 } }""");
        shared.Configure("""{ "Worker": { "Threads": 1, "ChunkSize": 7 } }""");

        alone.Do(backfill);
        Array.ForEach([shared.Start("worker"), shared.Start("worker"), shared.Start("worker")], worker =>
            worker.Ready()
        );
        shared.Do([.. backfill, "--no-wait"]);
        Wait.Until(
            () => shared.Db.Scalar<long>("SELECT count(*) FROM report.runs WHERE official") == 8,
            "the workers finish"
        );

        Assert.Equal(Results.Digests(alone.Db), Results.Digests(shared.Db));
        Assert.Equal(
            3,
            shared.Db.Scalar<long>(
                "SELECT max(n) FROM (SELECT count(DISTINCT worker) AS n FROM valuation.chunks GROUP BY run_id) w"
            )
        );
    }

    [Fact]
    public void Run_TwiceAtOnce_MakesOneRun_AndACorrectionMeanwhileStaysOut()
    {
        using var desk = new Desk();
        desk.Load("swaptions");
        Batchval[] commands;
        using (Gate.OnPrices(desk.Db))
        {
            commands = [desk.Start(Run), desk.Start(Run)];
            Wait.Until(
                () => desk.Db.Scalar<long>("SELECT count(run_id) FROM valuation.requests") == 2,
                "both have their run"
            );
            desk.Import("date,curve,instrument,tenor,rate_pct\n2020-01-16,EUR-EURIBOR-6M,zero,10Y,1.5");

            // A fresh process must then load the inputs again, after the correction.
            Array.ForEach(commands, command => command.Kill());
        }

        var worker = desk.Start("worker");
        Wait.Until(() => desk.Db.Scalar<bool>("SELECT bool_or(official) FROM report.runs"), "the run is published");
        worker.Terminate().Expect(0);

        Assert.Equal(1, desk.Db.Scalar<long>("SELECT count(*) FROM report.runs"));
        var prices = desk.Export("prices").ToDictionary(row => row["trade_id"]);
        Assert.All(Csv.Read(Repository.Data("swaptions/expected-prices.csv")), row =>
            Assert.Equal(row.Number("npv"), prices[row["trade_id"]].Number("npv"), row.Number("tolerance"))
        );
        Assert.All(new[] { desk.Start(Run), desk.Start(Run) }, command =>
            Assert.StartsWith("Run 2 ", command.Expect(0).Output)
        );
    }

    [Fact]
    public void Chunk_ThatKillsItsWorkerEveryTime_FailsAfterItsTries()
    {
        using var desk = new Desk();
        desk.Load("swaptions");
        desk.Configure("""{ "Worker": { "MaxAttempts": 3 } }""");
        using (Gate.OnPrices(desk.Db))
        {
            for (var attempt = 1; attempt <= 3; attempt++)
            {
                var victim = desk.Start(attempt == 1 ? Run : ["worker"]);
                Wait.Until(
                    () => desk.Db.Scalar<int?>("SELECT attempts FROM valuation.chunks") == attempt,
                    $"try {attempt} begins"
                );
                victim.Kill();

                Wait.Until(
                    () =>
                        desk.Db.Scalar<long>(
                            "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid "
                                + "FROM pg_database WHERE datname = current_database())"
                        ) == 0,
                    "its lock is free"
                );
            }

            desk.Start("worker");
            Wait.Until(() => desk.Db.Scalar<string>("SELECT status FROM report.runs") == "failed", "the run fails");
        }

        Assert.Equal(
            "chunk 1: its worker died on each of 3 tries",
            desk.Db.Scalar<string>("SELECT message FROM report.runs")
        );
    }
}
