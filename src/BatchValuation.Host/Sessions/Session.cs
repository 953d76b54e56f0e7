using System.Runtime.InteropServices;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Schema;
using BatchValuation.Storage.Server;

namespace BatchValuation.Host.Sessions;

/// <param name="Demo">Uses the demo's database and settings, apart from the user's own.</param>
internal sealed record SharedOptions(string? ConnectionString, string? DataFolder, string? ConfigFile, bool Demo);

/// <summary>
/// One command's settings, loggers and database. The database is opened, and set up if need be, only when it is asked
/// for.
/// </summary>
internal sealed class Session : IDisposable
{
    // Shorter than the time after which service managers usually kill a stopping process.
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(25);

    private readonly SharedOptions _options;
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<IDisposable> _owned = [];
    private Database? _database;
    private JobSystem? _jobs;

    public Session(SharedOptions options, bool isService, Invocation invocation)
    {
        _options = options;
        Invocation = invocation;
        Settings = HostSettings.Load([
            .. options.Demo
                ? [Path.Combine(Samples, "config.json"), Path.Combine(AppContext.BaseDirectory, "demo.json")]
                : Array.Empty<string>(),
            .. options.ConfigFile is { } file ? [file] : Array.Empty<string>(),
        ]);
        Loggers = Own(
            Logging.Create(
                Settings.LogFormat ?? (isService && Console.IsErrorRedirected ? LogFormat.Json : LogFormat.Text),
                Settings.LogLevel ?? (isService ? LogLevel.Information : LogLevel.Warning)
            )
        );
        if (invocation.OwnsProcess)
            SlowWait.Report = Loggers.CreateLogger("BatchValuation").StillWaiting;
    }

    public static string Samples => Path.Combine(AppContext.BaseDirectory, "samples");

    public static string User => Environment.UserName is { Length: > 0 } name ? name : "unknown";

    public Invocation Invocation { get; }

    public HostSettings Settings { get; }

    public ILoggerFactory Loggers { get; }

    public bool IsDemo => _options.Demo;

    /// <summary>The migrations that opening the database applied.</summary>
    public IReadOnlyList<string> Migrated { get; private set; } = [];

    public Database Database => _database ??= Open();

    /// <summary>Whether one was named, or the private one has been set up.</summary>
    public bool HasDatabase =>
        GivenDatabase is not null || PrivateServer.Exists(_options.DataFolder ?? PrivateServer.DefaultFolder);

    private string? GivenDatabase =>
        _options.ConnectionString
        ?? (Environment.GetEnvironmentVariable("ConnectionStrings__Valuation") is { Length: > 0 } text ? text : null)
        ?? Settings.ConnectionString;

    public JobSystem Jobs => _jobs ??= OpenJobs();

    /// <summary>
    /// From here on, SIGINT and SIGTERM ask for a clean stop through the token. A second signal ends the process.
    /// </summary>
    public CancellationToken StopOnSignal()
    {
        if (!Invocation.OwnsProcess)
            return _stopping.Token;

        var deadline = Own(
            new Timer(_ =>
            {
                Output.Note("Stopping took too long, so the process ends now. Any worker takes up what was in hand.");
                Environment.Exit(1);
            })
        );
        _stopping.Token.Register(() => deadline.Change(LongestStop, Timeout.InfiniteTimeSpan));
        foreach (var signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM })
        {
            Own(PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = !_stopping.IsCancellationRequested;
                    _stopping.Cancel();
                }));
        }

        return _stopping.Token;
    }

    public void Dispose()
    {
        foreach (var owned in Enumerable.Reverse(_owned))
            owned.Dispose();
        _stopping.Dispose();
    }

    private T Own<T>(T owned)
        where T : IDisposable
    {
        _owned.Add(owned);
        return owned;
    }

    private JobSystem OpenJobs()
    {
        if (Invocation.OwnsProcess)
            HangfireQueue.LogTo(Loggers);
        return new JobSystem(Database, Settings.Jobs, Loggers, TimeProvider.System, Invocation.QueuePoll);
    }

    private Database Open()
    {
        var database = Connect();
        Migrated = Migrator.Migrate(database);
        return database;
    }

    /// <summary>The database as it is, without migrating it.</summary>
    public Database Connect()
    {
        var given = GivenDatabase;
        var connectionString =
            given is null
                ? Own(new PrivateServer(_options.DataFolder ?? PrivateServer.DefaultFolder))
                    .Database(IsDemo ? "batchval_demo" : "batchval")
            : IsDemo ? Database.CreateSibling(given, $"{ConnectionStrings.Parse(given).Database ?? "batchval"}_demo")
            : given;
        return Own(new Database(connectionString, Settings.Jobs.BulkConnections));
    }
}
