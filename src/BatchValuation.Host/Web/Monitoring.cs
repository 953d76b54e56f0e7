using BatchValuation.Host.Web.Access;
using BatchValuation.Jobs;
using BatchValuation.Jobs.Scheduling;
using BatchValuation.Jobs.Settings;
using BatchValuation.Storage;
using OpenTelemetry.Metrics;

namespace BatchValuation.Host.Web;

/// <summary>
/// <c>/health</c>, and OpenTelemetry's metrics for Prometheus at <c>/metrics</c>. An anonymous caller sees only "up" or
/// "down".
/// </summary>
internal sealed class Monitoring(Database database, IReadOnlyList<NightlySchedule> schedules)
{
    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(4);

    private readonly Lock _lock = new();
    private Task<Health>? _running;
    private Task<Health>? _answer;

    public void AddTo(IServiceCollection services)
    {
        Metrics.Meter.CreateObservableGauge("batchval.database.up", () => Check().Result.Database ? 1 : 0);
        Metrics.Meter.CreateObservableGauge(
            "batchval.workers",
            () => Check().Result.Workers,
            description: "Worker threads on the nightly queue"
        );
        Metrics.Meter.CreateObservableGauge(
            "batchval.pending_jobs",
            () => Check().Result.PendingJobs,
            description: "Requests and chunks not yet done"
        );
        Metrics.Meter.CreateObservableGauge<double>(
            "batchval.last_good_run.age",
            () => Check().Result.LastGoodRunAgeSeconds is { } age ? [new(age)] : [],
            "s",
            "Since the latest official run finished"
        );
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(Metrics.Meter.Name, "System.Runtime").AddPrometheusExporter());
    }

    public void Map(WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint("/metrics");
        app.MapGet("/health", async (HttpContext context) =>
            {
                var health = await Check();
                var body = new
                {
                    status = health.IsUp ? "up" : "down",
                    database = health.Database ? "up" : "down",
                    workers = health.Workers,
                    pending_jobs = health.PendingJobs,
                    stalled = health.Stalled,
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

    // Callers share the check in progress, so an unresponsive database blocks one thread and is reported as down.
    private Task<Health> Check()
    {
        lock (_lock)
        {
            if (_running is { IsCompleted: false })
                return _answer!;
            _running = Task.Factory.StartNew(
                () => Health.Check(database, schedules, DateTimeOffset.UtcNow),
                TaskCreationOptions.LongRunning
            );
            return _answer = WithTimeout(_running);
        }

        static async Task<Health> WithTimeout(Task<Health> check) =>
            await Task.WhenAny(check, Task.Delay(CheckTimeout)) == check ? await check : Health.NoDatabase;
    }
}
