namespace BatchValuation.EndToEnd.Tests.Work;

public sealed class FrozenWorkerTests
{
    [Fact]
    public void FrozenWorker_IsTakenOver_AndChangesNothingWhenItWakes()
    {
        using var desk = new Desk();
        desk.Generate("2024-03-04", "2024-03-05", trades: 20);
        desk.Configure("""{ "Worker": { "Threads": 1 } }""");
        desk.Do("backfill", "--from", "2024-03-04", "--to", "2024-03-05", "--no-wait");
        Batchval frozen;
        using (Gate.OnPrices(desk.Db))
        {
            frozen = desk.Start("worker");
            Wait.Until(
                () =>
                    desk.Db.Scalar<bool>(
                        "SELECT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND "
                            + "query LIKE 'COPY%' AND wait_event_type = 'Lock')"
                    ),
                "it is storing prices"
            );
            frozen.Signal("STOP");
        }

        var healthy = desk.Start("worker");
        Wait.Until(
            () => desk.Db.Scalar<long>("SELECT count(*) FROM report.runs WHERE official") == 2,
            "both dates are valued"
        );
        var before = Results.Digests(desk.Db);
        frozen.Signal("CONT");
        Wait.Until(() => frozen.Errors.Contains("unavailable"), "it finds its session gone");
        frozen.Terminate().Expect(0);

        Assert.Contains($":{frozen.Id} has fallen silent", healthy.Errors);
        Assert.Equal(before, Results.Digests(desk.Db));
        Assert.Contains("identical", desk.Do("replay", "1").Output);
    }
}
