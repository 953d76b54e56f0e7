using BatchValuation.Host.Imports;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Host.Web.Access;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Host.Web.Views;
using BatchValuation.Jobs.Settings;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Web;

internal enum ServiceRole
{
    Everything,

    /// <summary>No scheduler and no pages.</summary>
    Worker,
}

/// <summary>The long-running process: workers, and by its role the scheduler and the site.</summary>
internal sealed class Service(Session session, string? urls, ServiceRole role)
{
    private readonly string[] _urls = urls is null ? [] : session.Settings.Access.CheckUrls(urls);

    private readonly IReadOnlyList<NightlySchedule> _schedules =
        role == ServiceRole.Everything ? Usable(session.Settings.Jobs.Schedules) : [];

    /// <summary>The scheduler waits until the files that were in this folder at start-up are imported.</summary>
    public DropFolder? DropFolder { get; set; }

    public void Run(CancellationToken stop)
    {
        using var app = _urls.Length > 0 ? Build() : null;
        app?.StartAsync(CancellationToken.None).GetAwaiter().GetResult();
        using (session.Jobs.StartWorkers(JobQueue.Nightly, JobQueue.Backfill))
        {
            Announce(app);
            stop.WaitHandle.WaitOne();
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(3));
            app?.StopAsync(timeout.Token).Wait(TimeSpan.FromSeconds(4), CancellationToken.None);
        }
    }

    private static IReadOnlyList<NightlySchedule> Usable(IReadOnlyList<NightlySchedule> schedules) =>
        schedules.Select(schedule => schedule.WhyUnusable).OfType<string>().FirstOrDefault() is { } cause
            ? throw new RefusedException(cause)
            : schedules;

    private void Announce(WebApplication? app)
    {
        if (role == ServiceRole.Worker)
        {
            Output.Line(
                $"Working on {session.Database.Name}{(app is null ? "" : $"; health at {app.Urls.First()}/health")}. Ctrl+C stops."
            );
            return;
        }

        foreach (var next in NextRun.Of(session))
            Output.Line($"Schedule {next.Schedule} next values {next.Date:O}, at {next.Time:yyyy-MM-dd HH:mm zzz}.");
        Output.Line($"Serving {app!.Urls.First()}, with the jobs at {app.Urls.First()}/hangfire. Ctrl+C stops.");
    }

    private WebApplication Build()
    {
        // The empty builder reads no appsettings file and no variable that could make it listen elsewhere.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "batchval" }
        );
        var (access, services) = (session.Settings.Access, builder.Services);
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(_urls)
            .ConfigureKestrel(kestrel =>
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, Uploads.LargestBytes)
            );
        if (access.Tls is { } files && Certificates.Load(files) is var certificate)
        {
            builder
                .WebHost.UseKestrelHttpsConfiguration()
                .ConfigureKestrel(kestrel =>
                    kestrel.ConfigureHttpsDefaults(https =>
                        (https.ServerCertificate, https.ServerCertificateChain) = certificate
                    )
                );
        }
        services
            .AddRouting()
            .AddSingleton(session)
            .AddSingleton(session.Loggers)
            .AddSingleton<IHostLifetime, CommandLifetime>();
        var monitoring = new Monitoring(session.Database, _schedules);
        monitoring.AddTo(services);
        SignIn.AddTo(services, access, session.Database);
        if (role == ServiceRole.Everything)
            Site.AddTo(services, session, () => DropFolder?.IsReadingBacklog == true);

        var (app, guard) = (builder.Build(), new AccessMiddleware(access));
        app.Use(guard.Prepare).Use(Problems.Catch);
        if (access.Provider is not null)
            app.UseAuthentication();
        app.Use(guard.Admit);
        monitoring.Map(app);
        if (role == ServiceRole.Everything)
            Site.Map(app, session);
        return app;
    }

    // The command handles the signals.
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
