using BatchValuation.Host.Web.Access;
using BatchValuation.Jobs;
using BatchValuation.Storage;
using OpenTelemetry.Metrics;

namespace BatchValuation.Host.Web;

/// <summary>
/// <c>/health</c>, and OpenTelemetry's metrics for Prometheus at <c>/metrics</c>. A stranger learns only up or down.
/// </summary>
internal static class Monitoring
{
    public static void AddTo(IServiceCollection services, Database database)
    {
        Metrics.Meter.CreateObservableGauge("batchval.database.up", () => Health.Check(database).Database ? 1 : 0);
        Metrics.Meter.CreateObservableGauge(
            "batchval.workers",
            () => Health.Check(database).Workers,
            description: "Worker threads on the nightly queue"
        );
        Metrics.Meter.CreateObservableGauge(
            "batchval.pending_jobs",
            () => Health.Check(database).PendingJobs,
            description: "Requests and chunks not yet done"
        );
        Metrics.Meter.CreateObservableGauge<double>(
            "batchval.last_good_run.age",
            () => Health.Check(database).LastGoodRunAgeSeconds is { } age ? [new(age)] : [],
            "s",
            "Since the latest official run finished"
        );
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(Metrics.Meter.Name, "System.Runtime").AddPrometheusExporter());
    }

    public static void Map(WebApplication app, Database database)
    {
        app.MapPrometheusScrapingEndpoint("/metrics");
        app.MapGet("/health", (HttpContext context) =>
            {
                var health = Health.Check(database);
                var body = new
                {
                    status = health.IsUp ? "up" : "down",
                    database = health.Database ? "up" : "down",
                    workers = health.Workers,
                    pending_jobs = health.PendingJobs,
                    last_good_run = health.LastGoodRunId is null
                        ? null
                        : new
                        {
                            run_id = health.LastGoodRunId,
                            date = health.LastGoodRunDate,
                            age_seconds = health.LastGoodRunAgeSeconds,
                        },
                };
                return Results.Json<object>(
                    context.User.IsViewer() ? body : new { body.status },
                    statusCode: health.IsUp ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable
                );
            })
            .ExcludeFromDescription();
    }
}
