using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Scheduling;
using BatchValuation.Storage.Runs;
using Hangfire;

namespace BatchValuation.Host.Web;

internal enum ServiceRole
{
    Everything,

    /// <summary>No scheduler and no pages.</summary>
    Worker,
}

/// <summary>The long-running process: workers, and by its role the scheduler and the dashboard.</summary>
internal sealed class Service(Session session, string? urls, ServiceRole role)
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private readonly string[] _urls = urls is null ? [] : LocalAccess.CheckUrls(urls);

    public void Run(CancellationToken stop)
    {
        using var app = _urls.Length > 0 ? Build() : null;
        app?.StartAsync(CancellationToken.None).GetAwaiter().GetResult();
        using (session.Jobs.StartWorkers(JobQueue.Nightly, JobQueue.Backfill))
        {
            Announce(app);
            stop.WaitHandle.WaitOne();
            app?.StopAsync(CancellationToken.None).GetAwaiter().GetResult();
        }
    }

    private void Announce(WebApplication? app)
    {
        if (role == ServiceRole.Worker)
        {
            Output.Line($"Working on {session.Database.Name}{(app is null ? "" : $"; health at {app.Urls.First()}/health")}. Ctrl+C stops.");
            return;
        }

        foreach (var schedule in session.Settings.Jobs.Schedules)
        {
            foreach (var (time, date) in schedule.FiringsAfter(DateTimeOffset.UtcNow).Take(1))
                Output.Line($"Schedule {schedule.Name} next values {date:O}, at {TimeZoneInfo.ConvertTime(time, schedule.Cron.TimeZone):yyyy-MM-dd HH:mm zzz}.");
        }

        Output.Line($"Serving {app!.Urls.First()}/hangfire. Ctrl+C stops.");
    }

    private WebApplication Build()
    {
        // The empty builder reads no appsettings file and no variable that could make it listen elsewhere.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "batchval" });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.AddServerHeader = false).UseUrls(_urls);
        builder.Services.AddRouting().AddSingleton(session.Loggers).AddSingleton<IHostLifetime, CommandLifetime>();
        Monitoring.AddTo(builder.Services, session.Database);
        if (role == ServiceRole.Everything)
        {
            builder.Services.AddSingleton(session.Jobs.Queue.Storage).AddHangfire(_ => { });
            Nightly.AddTo(builder.Services, session.Jobs);
        }

        var app = builder.Build();
        app.Use(LocalAccess.Guard);
        Monitoring.Map(app, session.Database);
        if (role == ServiceRole.Everything)
        {
            app.MapGet("/", () => Results.Redirect("/hangfire"));
            app.MapHangfireDashboard(
                "/hangfire",
                new DashboardOptions { Authorization = [], DashboardTitle = "BatchValuation jobs", DisplayStorageConnectionString = false, AppPath = null },
                session.Jobs.Queue.Storage);
        }

        return app;
    }

    // The command handles the signals.
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
