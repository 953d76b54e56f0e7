using BatchValuation.Jobs.Runs;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Jobs.Tests.Work;

public sealed class InterruptionTests : IDisposable
{
    private static readonly DateOnly Date = new(2024, 3, 25);
    private readonly Rig _rig = new();

    public InterruptionTests() => _rig.Import(Rig.Rows("2024-03-25", "2024-03-26"));

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData("statement_timeout", false)]
    [InlineData("lock_timeout", false)]
    [InlineData("statement_timeout", true)]
    public void Timeout_BehindALock_IsTriedAgain_ButNotForEver(string setting, bool lasts)
    {
        var host = _rig.Host("""{ "Worker": { "MaxAttempts": 2 } }""");
        using var blocker = _rig.Db.Database.Open();
        Set(setting, "700ms");
        using var transaction = blocker.BeginTransaction();
        blocker.Execute("LOCK valuation.prices IN SHARE MODE");
        using var workers = host.StartWorkers(JobQueue.Nightly);
        var request = host.Submit(host.NewRequest(Date, "test"));
        HashSet<DateTimeOffset?> starts = [null];
        Wait.Until(
            () =>
                starts.Add(_rig.Db.Scalar<DateTimeOffset?>("SELECT started_at FROM valuation.chunks"))
                && starts.Count > 7,
            "it is tried again and again"
        );

        if (lasts)
            _rig.Clock.Advance(TimeSpan.FromMinutes(16));
        else
            transaction.Rollback();

        Assert.Equal(1, _rig.Db.Scalar<int>("SELECT attempts FROM valuation.chunks"));
        Assert.Equal(lasts ? RunStatus.Failed : RunStatus.Finished, _rig.Over(request).RunStatus);
        Assert.Equal(lasts, _rig.State(request).Message?.Contains("statement timeout") == true);
    }

    [Fact]
    public void IdleTimeouts_OfTheServer_DoNotEndOurSessions()
    {
        Set("idle_session_timeout", "200ms");
        Set("idle_in_transaction_session_timeout", "200ms");
        using var connection = _rig.Db.Database.Open();
        Thread.Sleep(500);
        using var transaction = connection.BeginTransaction();
        var backend = connection.Scalar<int>("SELECT pg_backend_pid()");
        Thread.Sleep(500);
        Assert.Equal(backend, connection.Scalar<int>("SELECT pg_backend_pid()"));
    }

    [Fact]
    public void RunId_UsedAgainAfterARestore_IsValuedOnItsOwnDay()
    {
        var host = _rig.Host();
        using var workers = host.StartWorkers(JobQueue.Nightly);
        var first = _rig.Over(host.Submit(host.NewRequest(Date, "test"))).RunId;
        var tables = string.Join(", ", ResultTable.All.Select(table => $"valuation.{table.Name}"));
        _rig.Db.Execute($"TRUNCATE valuation.runs, {tables} RESTART IDENTITY CASCADE");

        var second = _rig.Over(host.Submit(host.NewRequest(Date.AddDays(1), "test"))).RunId;

        Assert.Equal(first, second);
        using var connection = _rig.Db.Database.Open();
        Assert.Empty(new Replay(connection, connection.PublishedRun(second!.Value)).Differences(threads: 1));
    }

    private void Set(string setting, string value)
    {
        var name = ConnectionStrings.Parse(_rig.Db.ConnectionString).Database;
        using var admin = new Database(TestServer.Admin);
        admin.Use(connection => connection.Execute($"ALTER DATABASE {name} SET {setting} = '{value}'"));
        _rig.Db.Database.Reconnect();
    }
}
