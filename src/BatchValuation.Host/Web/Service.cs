using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Host.Web.Access;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Host.Web.Views;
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

    private static X509Certificate2 Certificate((string Certificate, string Key) files)
    {
        try
        {
            return X509Certificate2.CreateFromPemFile(files.Certificate, files.Key);
        }
        catch (Exception e) when (e is CryptographicException or IOException or ArgumentException)
        {
            throw new RefusedException($"Access.Tls cannot be read: {e.Message}");
        }
    }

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
        if (access.Tls is { } files && Certificate(files) is var certificate)
        {
            builder
                .WebHost.UseKestrelHttpsConfiguration()
                .ConfigureKestrel(kestrel =>
                    kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = certificate)
                );
        }
        services
            .AddRouting()
            .AddSingleton(session)
            .AddSingleton(session.Loggers)
            .AddSingleton<IHostLifetime, CommandLifetime>();
        Monitoring.AddTo(services, session.Database);
        SignIn.AddTo(services, access);
        if (role == ServiceRole.Everything)
            Site.AddTo(services, session);

        var (app, guard) = (builder.Build(), new AccessMiddleware(access));
        app.Use(guard.Prepare).Use(Problems.Catch);
        if (access.Provider is not null)
            app.UseAuthentication();
        app.Use(guard.Admit);
        Monitoring.Map(app, session.Database);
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
