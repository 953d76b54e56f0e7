using BatchValuation.Jobs.Scheduling;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Jobs.Tests.Scheduling;

// The default schedule fires at 19:30 in Berlin, and the clock starts on Monday 2024-03-25 at 13:00 there.
public sealed class NightlyTests : IDisposable
{
    private static readonly TimeSpan UntilFiring = TimeSpan.FromHours(6.5);

    private readonly Rig _rig = new();
    private readonly WebhookListener _webhook = new();

    private string WithWebhook => $$"""{ "Webhook": { "Url": "{{_webhook.Url}}" } }""";

    public void Dispose()
    {
        _webhook.Dispose();
        _rig.Dispose();
    }

    [Fact]
    public void RequestDue_ThreeMissedDaysAroundEaster_AreCaughtUpInOrder_OnceBetweenHosts()
    {
        _rig.Import(Rig.Rows("2024-03-25", "2024-04-03"));
        _rig.Clock.SetUtcNow(DateTimeOffset.Parse("2024-03-27T12:00:00Z"));
        var hosts = Enumerable.Range(0, 3).Select(_ => _rig.Host()).ToList();
        Assert.Empty(new Nightly(hosts[0]).RequestDue());

        _rig.Clock.SetUtcNow(DateTimeOffset.Parse("2024-04-03T06:00:00Z"));
        var requests = hosts.AsParallel().SelectMany(host => new Nightly(host).RequestDue()).ToList();
        using var workers = hosts[0].StartWorkers(JobQueue.Nightly);

        Assert.All(requests, request => Assert.Equal(RunStatus.Finished, _rig.Over(request).RunStatus));
        Assert.Equal(
            ["2024-03-27", "2024-03-28", "2024-04-02"],
            _rig.Db.Values<string>("SELECT date::text FROM report.runs ORDER BY run_id")
        );
    }

    [Fact]
    public void Run_LateData_IsWaitedFor_AndReportedAsLateOnce()
    {
        var rows = Rig.Rows("2024-03-25", "2024-03-25");
        _rig.Import(rows.Where(row => row is not SwaptionVol));
        var (host, request) = Fire(WithWebhook);
        using var workers = host.StartWorkers(JobQueue.Nightly);

        Wait.Until(() => _rig.State(request).Message is not null, "it waits");
        Assert.Equal(
            "market data for 2024-03-25 is missing: EUR-EURIBOR-6M swaption vols",
            _rig.State(request).Message
        );
        Assert.Empty(_webhook.Accepted);
        _rig.Clock.Advance(TimeSpan.FromMinutes(31));
        Wait.Until(() => !_webhook.Accepted.IsEmpty, "the webhook hears");
        _rig.Import(rows);

        Assert.Equal(RunStatus.Finished, _rig.Over(request).RunStatus);
        Wait.Until(() => _rig.Db.Scalar<bool>("SELECT notify_at IS NULL FROM valuation.requests"), "nothing is owed");
        Assert.Equal("late", (string?)Assert.Single(_webhook.Accepted)["event"]);
    }

    [Fact]
    public void Run_DataMissingAtTheDeadline_FailsWithTheList_AndNeverUsesYesterdays()
    {
        _rig.Import(Rig.Rows("2024-03-22", "2024-03-22"));
        _webhook.Status = 500;
        var (host, request) = Fire(WithWebhook, delay: TimeSpan.FromMinutes(121));
        using var workers = host.StartWorkers(JobQueue.Nightly);

        var state = _rig.Over(request);
        Wait.Until(() => !_webhook.TurnedAway.IsEmpty, "the webhook is tried");
        _webhook.Status = 200;
        Wait.Until(
            () =>
            {
                _rig.Clock.Advance(TimeSpan.FromSeconds(1));
                return _webhook.Accepted.Any(notice => (string?)notice["event"] == "failed");
            },
            "the webhook is tried again"
        );

        Assert.Equal(RunStatus.Failed, state.RunStatus);
        Assert.EndsWith(
            "missing: EUR-EURIBOR-6M cap vols, EUR-EURIBOR-6M swaption vols, curve EUR-ESTR, curve EUR-EURIBOR-6M",
            state.Message
        );
        Assert.Equal(0, _rig.Db.Scalar<long>("SELECT count(*) FROM report.prices"));
        Assert.Equal(
            0,
            _rig.Db.Scalar<long>(
                "SELECT count(*) FROM valuation.requests q, valuation.runs r WHERE q::text || r::text LIKE $1",
                $"%{WebhookListener.Secret}%"
            )
        );
    }

    [Fact]
    public void Run_PartlyFailed_IsPosted()
    {
        var rows = Rig.Rows("2024-03-25", "2024-03-25");
        _rig.Import([.. rows, rows.OfType<Trade>().First() with { TradeId = "BAD", Engine = "nope" }]);
        var (host, request) = Fire(WithWebhook);
        using var workers = host.StartWorkers(JobQueue.Nightly);

        Wait.Until(() => !_webhook.Accepted.IsEmpty, "the webhook hears");

        var notice = _webhook.Accepted.Single();
        Assert.Equal(
            ("partial", "2024-03-25", _rig.Over(request).RunId),
            ((string?)notice["event"], (string?)notice["date"], (long?)notice["run_id"])
        );
    }

    [Fact]
    public void Run_SchedulesWithTheirOwnMarkets_AddUpOverTheEvening()
    {
        _rig.Import([
            .. Rig.Rows("2024-03-25", "2024-03-25"),
            .. Rig.Rows("2024-03-25", "2024-03-25", "USD-SOFR").OfType<Trade>(),
        ]);
        var (host, eur) = Fire(
            """
            { "Schedules": {
                "eur": { "Cron": "0 30 19 * * ?", "TimeZone": "Europe/Berlin", "Calendar": "TARGET", "Markets": ["EUR-EURIBOR-6M"] },
                "usd": { "Cron": "0 0 18 * * ?", "TimeZone": "America/New_York", "Calendar": "US-SOFR", "Markets": ["USD-SOFR"] } } }
            """
        );
        using var workers = host.StartWorkers(JobQueue.Nightly);
        const string Currencies = "SELECT DISTINCT currency FROM report.prices WHERE official ORDER BY 1";

        Assert.Equal(RunStatus.Finished, _rig.Over(eur).RunStatus);
        Assert.Equal(["EUR"], _rig.Db.Values<string>(Currencies));

        _rig.Import(Rig.Rows("2024-03-25", "2024-03-25", "USD-SOFR"));
        _rig.Clock.Advance(TimeSpan.FromHours(3.5));
        Assert.Equal(RunStatus.Finished, _rig.Over(new Nightly(host).RequestDue().Single()).RunStatus);
        Assert.Equal(["EUR", "USD"], _rig.Db.Values<string>(Currencies));
    }

    private (JobSystem Host, long Request) Fire(string settings, TimeSpan delay = default)
    {
        var host = _rig.Host(settings);
        new Nightly(host).RequestDue();
        _rig.Clock.Advance(UntilFiring + delay);
        return (host, new Nightly(host).RequestDue().Single());
    }

    [Fact]
    public void Date_ThatFailedForMissingData_RunsWhenItComes_WithoutFailingAgainMeanwhile()
    {
        var rows = Rig.Rows("2024-03-25", "2024-03-25");
        _rig.Import(rows.OfType<Trade>());
        var (host, request) = Fire(WithWebhook, delay: TimeSpan.FromMinutes(121));
        using var workers = host.StartWorkers(JobQueue.Nightly);
        Assert.Equal(RunStatus.Failed, _rig.Over(request).RunStatus);

        _rig.Import(rows.OfType<CurveQuote>());
        Wait.Until(
            () => _rig.Db.Scalar<bool>("SELECT bool_or(status = 'no-data') FROM valuation.requests"),
            "it looks again"
        );
        _rig.Import(rows);

        Wait.Until(() => _rig.Db.Scalar<bool>("SELECT bool_or(official) FROM report.runs"), "it is valued");
        Assert.Equal(["failed", "finished"], _rig.Db.Values<string>("SELECT status FROM report.runs ORDER BY run_id"));
    }

    [Fact]
    public void Health_IsBad_WhileADueDateIsNotAskedFor_NotWorkedOn_OrLateForItsData()
    {
        var host = _rig.Host();
        new Nightly(host).RequestDue();
        _rig.Clock.Advance(UntilFiring + TimeSpan.FromMinutes(2));
        Assert.Equal(["Schedule eur-close has not asked for 2024-03-25"], Stalled());

        var request = new Nightly(host).RequestDue().Single();
        Assert.Empty(Stalled());
        _rig.Db.Execute("UPDATE valuation.requests SET ready_at = ready_at - interval '2 minutes'");
        Assert.Equal(["Value 2024-03-25 is not being worked on"], Stalled());

        using var workers = host.StartWorkers(JobQueue.Nightly);
        Wait.Until(() => _rig.Db.Scalar<string>("SELECT statename FROM hangfire.job") == "Scheduled", "its job waits");
        Assert.Empty(Stalled());
        _rig.Clock.Advance(TimeSpan.FromMinutes(30));
        Assert.StartsWith("Value 2024-03-25 is late, as market data", Assert.Single(Stalled()));

        _rig.Import(Rig.Rows("2024-03-25", "2024-03-25"));
        Assert.Equal(RunStatus.Finished, _rig.Over(request).RunStatus);
        Assert.Empty(Stalled());
        Assert.Equal(1, _rig.Db.Scalar<long>("SELECT job_id FROM valuation.requests"));

        string[] Stalled() => Health.Check(_rig.Db.Database, host.Settings.Schedules, _rig.Clock.GetUtcNow()).Stalled;
    }

    [Fact]
    public void Firing_ThatTheDatabaseRefuses_IsReportedOnceWithCredentials_AndAskedForLater()
    {
        var nightly = new Nightly(_rig.Host(WithWebhook.Replace("http://", "http://ops:p%40ss@")));
        nightly.TryRequestDue();
        _rig.Db.Execute("ALTER TABLE valuation.schedules RENAME TO away");
        _rig.Clock.Advance(UntilFiring + TimeSpan.FromMinutes(31));

        nightly.TryRequestDue();
        nightly.TryRequestDue();
        _rig.Db.Execute("ALTER TABLE valuation.away RENAME TO schedules");
        nightly.TryRequestDue();

        Assert.Contains("2024-03-25 is late: the database", (string?)Assert.Single(_webhook.Accepted)["text"]);
        Assert.Equal($"Basic {Convert.ToBase64String("ops:p@ss"u8)}", _webhook.Authorization);
        Assert.Equal(1, _rig.Db.Scalar<long>("SELECT count(*) FROM valuation.requests"));
    }

    [Theory]
    [InlineData("19:40", 0)]
    [InlineData("20:10", 1)]
    public void Notifier_JudgesLatenessByTheFinish(string finish, int notices)
    {
        _rig.Import(Rig.Rows("2024-03-25", "2024-03-25"));
        var (host, request) = Fire(WithWebhook);
        using (_rig.Host().StartWorkers(JobQueue.Nightly))
            _rig.Over(request);
        _rig.Db.Execute($"UPDATE valuation.runs SET finished_at = '2024-03-25 {finish} Europe/Berlin'");
        _rig.Clock.Advance(TimeSpan.FromHours(3));

        new Notifier(host).Deliver();

        Assert.Equal(notices, _webhook.Accepted.Count);
    }
}
