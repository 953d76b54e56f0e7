using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Server;

namespace BatchValuation.EndToEnd.Tests.Work;

public sealed class OutageTests
{
    [Fact]
    public void Failover_AtFiringTime_IsValuedOnThePromotedStandby()
    {
        using TempFolder first = new(),
            second = new();
        var primary = new PrivateServer(first.Root);
        var desk = new Desk(server: primary);
        desk.Generate(
            $"{DateTime.UtcNow.AddDays(-7):yyyy-MM-dd}",
            $"{DateTime.UtcNow.AddDays(1):yyyy-MM-dd}",
            trades: 5
        );
        desk.Do("db", "migrate");
        desk.Db.CopyAsStandby(first.Root, second.Root);
        using var standby = new PrivateServer(second.Root);
        using var promoted = new Database(desk.Through(standby.Port));
        desk.Address = desk.Through(primary.Port, standby.Port);
        desk.Configure(
            """{ "Schedules": { "s": { "Cron": "0/3 * * * * ?", "TimeZone": "UTC", "Calendar": "TARGET", "ValuationDay": "previous" } } }"""
        );
        using var folder = desk.Folder;
        using var serve = desk.Start("serve", "--urls", Desk.AnyPort);
        using var http = new HttpClient { BaseAddress = new Uri(serve.Ready()) };

        primary.Dispose();
        Wait.Until(() => serve.Errors.Contains("Asking for the scheduled dates"), "a firing meets the standby");
        Assert.Equal(503, Health(http));
        var promotion = promoted.Use(connection => connection.Scalar<DateTimeOffset>("SELECT now() FROM pg_promote()"));

        const string Valued =
            "SELECT bool_or(r.official) FROM valuation.requests q JOIN valuation.runs r ON r.id = q.run_id "
            + "WHERE q.requested_at > $1";
        Wait.Until(
            () => promoted.Use(connection => connection.Scalar<bool>(Valued, promotion)),
            "the date is asked for again"
        );
        Wait.Until(() => Health(http) == 200, "it is healthy");
    }

    [Fact]
    public void SilentPath_TurnsHealthBad_AndSigtermStillEndsIt()
    {
        using var desk = new Desk();
        desk.Load("swaptions");
        using var relay = new Relay(ConnectionStrings.Parse(desk.Db.ConnectionString).Port);
        desk.Address = desk.Through(relay.Port);
        var serve = desk.Start("serve", "--urls", Desk.AnyPort);
        using var http = new HttpClient { BaseAddress = new Uri(serve.Ready()) };
        Wait.Until(() => Health(http) == 200, "it is healthy");
        Batchval run;
        using (Gate.OnPrices(desk.Db))
        {
            run = desk.Start("run", "--date", "2020-01-16");
            Wait.Until(
                () => desk.Db.Scalar<bool>("SELECT bool_or(attempts > 0) FROM valuation.chunks"),
                "the chunk begins"
            );
            relay.IsSilent = true;
        }

        Assert.Equal(503, Health(http));
        serve.Terminate().Expect(0);
        Wait.Until(() => run.Errors.Contains("The database is unavailable"), "the command says so");
        relay.IsSilent = false;
        Assert.Contains("finished", run.Expect(0).Output);
    }

    internal static int Health(HttpClient http)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/health");
        using var response = http.Send(request);
        return (int)response.StatusCode;
    }
}
