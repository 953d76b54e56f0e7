using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Jobs.Tests.Work;

public sealed class WorkTests : IDisposable
{
    private static readonly DateOnly Date = new(2024, 3, 25);

    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void Chunk_ErrorThatIsNoOutage_FailsTheRunWithoutARetry()
    {
        _rig.Import(Rig.Rows("2024-03-25", "2024-03-25"));
        _rig.Db.Execute(
            "ALTER TABLE valuation.prices ADD CONSTRAINT refuses_one CHECK (trade_id <> 'SYN-EUR-0000013')"
        );
        var host = _rig.Host("""{ "Worker": { "ChunkSize": 5 } }""");
        using var workers = host.StartWorkers(JobQueue.Nightly);

        var state = _rig.Over(host.Submit(host.NewRequest(Date, "test")));

        Assert.Equal(RunStatus.Failed, state.RunStatus);
        Assert.Contains("refuses_one", state.Message);
        Assert.Equal(1, _rig.Db.Scalar<int>("SELECT max(attempts) FROM valuation.chunks"));
        Wait.Until(
            () => _rig.Db.Scalar<string>("SELECT statename FROM hangfire.job WHERE id = 1") == "Failed",
            "the date's job has failed too"
        );
        Assert.Equal(0, _rig.Db.Scalar<long>("SELECT count(*) FROM report.prices"));
    }

    [Fact]
    public void Sweeper_JobLostFromHangfire_IsSentAgain()
    {
        _rig.Import(Rig.Rows("2024-03-25", "2024-03-25"));
        var host = _rig.Host();
        var request = host.Submit(host.NewRequest(Date, "test"));
        Assert.Equal(1, _rig.Db.Execute("DELETE FROM hangfire.jobqueue"));

        using var workers = host.StartWorkers(JobQueue.Nightly);

        Assert.Equal(RunStatus.Finished, _rig.Over(request).RunStatus);
    }

    [Fact]
    public void Workers_TakeTheSettingsFromTheRun_NotFromTheirOwn()
    {
        _rig.Import(Rig.Rows("2024-03-25", "2024-03-25"));
        var asker = _rig.Host("""{ "Routing": { "swaption": ["atm"] } }""");
        using var workers = _rig.Host("""{ "Routing": { "swaption": ["quoted"] } }""").StartWorkers(JobQueue.Nightly);

        _rig.Over(asker.Submit(asker.NewRequest(Date, "test")));

        Assert.Equal(
            ["atm"],
            _rig.Db.Values<string>("SELECT DISTINCT engine FROM report.prices WHERE type = 'swaption'")
        );
    }

    [Fact]
    public void Nightly_BackfillStuck_GoesThroughAllTheSame()
    {
        _rig.Import(Rig.Rows("2024-03-18", "2024-03-25"));
        var host = _rig.Host("""{ "Worker": { "Threads": 1 } }""");
        using var workers = host.StartWorkers(JobQueue.Nightly, JobQueue.Backfill);
        using var blocker = _rig.Db.Database.Open();
        using var stuck = blocker.SessionLock(LockKind.Date, new DateOnly(2024, 3, 18).DayNumber);
        var backfill = host.StartBackfill(new BackfillOrder(new(2024, 3, 18), new(2024, 3, 22), "test")).Id;
        Wait.Until(
            () => _rig.Db.Scalar<bool>("SELECT bool_or(started_at IS NOT NULL) FROM valuation.requests"),
            "the backfill has its only worker"
        );

        Assert.Equal(RunStatus.Finished, _rig.Over(host.Submit(host.NewRequest(Date, "test"))).RunStatus);
        Assert.DoesNotContain(blocker.BackfillDays(backfill), day => day.IsOver);
    }

    [Fact]
    public void Cancel_KeepsFinishedDays_AndValuesNoMore()
    {
        _rig.Import(Rig.Rows("2024-03-18", "2024-03-22"));
        var host = _rig.Host();
        using var blocker = _rig.Db.Database.Open();
        var backfill = host.StartBackfill(new BackfillOrder(new(2024, 3, 18), new(2024, 3, 22), "test")).Id;
        using (host.StartWorkers(JobQueue.Backfill))
        using (blocker.SessionLock(LockKind.Date, new DateOnly(2024, 3, 20).DayNumber))
        {
            Wait.Until(() => blocker.BackfillDays(backfill).Count(day => day.IsOver) == 2, "two days are done");
            Assert.Equal(3, _rig.Db.Database.Transact(connection => connection.CancelBackfill(backfill, "ops")));
        }

        Assert.Equal(
            ["finished", "finished", "cancelled", "cancelled", "cancelled"],
            blocker.BackfillDays(backfill).Select(day => day.Outcome)
        );
        Assert.Equal(2, _rig.Db.Scalar<long>("SELECT count(*) FROM report.runs"));
    }
}
