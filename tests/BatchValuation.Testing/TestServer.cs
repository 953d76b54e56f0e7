using BatchValuation.Jobs.Work;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Schema;
using BatchValuation.Storage.Server;
using Testcontainers.PostgreSql;

namespace BatchValuation.Testing;

/// <summary>
/// The server that a test process shares: the private one or, with BATCHVAL_TEST_DATABASE=testcontainers, one in
/// Docker. It is migrated once, into a template that each test copies.
/// </summary>
internal static class TestServer
{
    // Several test processes share it, and none of their data has to outlast a power cut.
    private static readonly string[] Settings = ["max_connections=500", "fsync=off", "full_page_writes=off"];
    private static readonly string TemplateName = $"template_{Guid.NewGuid():N}";
    private static readonly Lazy<string> Started = new(Start);
    private static readonly Lazy<string> Template = new(() =>
    {
        using var database = new Database(Database.CreateSibling(Admin, TemplateName) + ";Pooling=false");
        Migrator.Migrate(database);
        HangfireQueue.Install(database);
        return TemplateName;
    });

    /// <summary>The connection string of its maintenance database.</summary>
    public static string Admin => Started.Value;

    public static void CreateMigrated(string name)
    {
        using var admin = new Database(Admin);
        admin.Use(connection => connection.Execute($"CREATE DATABASE {name} TEMPLATE {Template.Value}"));
    }

    /// <summary>Drops the databases whose names start so.</summary>
    public static void Drop(string adminConnectionString, string prefix)
    {
        using var admin = new Database(adminConnectionString);
        using var connection = admin.Open();
        foreach (
            var name in connection.Values<string>(
                "SELECT datname::text FROM pg_database WHERE starts_with(datname, $1)",
                prefix
            )
        )
        {
            connection.Execute($"DROP DATABASE {name} WITH (FORCE)");
        }
    }

    private static string Start() =>
        Environment.GetEnvironmentVariable("BATCHVAL_TEST_DATABASE") switch
        {
            null or "" or "private" => StartPrivate(),
            "testcontainers" => StartContainer(),
            var other => throw new InvalidOperationException(
                $"BATCHVAL_TEST_DATABASE must be private or testcontainers, not '{other}'."
            ),
        };

    private static string StartPrivate()
    {
        var folder = Path.Combine(Path.GetTempPath(), $"batchval-tests-{Environment.UserName}");
        var server = new PrivateServer(folder, Settings);
        var admin = server.Database("postgres");
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            Drop(admin, TemplateName);
            server.Dispose();
        };
        return admin;
    }

    private static string StartContainer()
    {
        var container = new PostgreSqlBuilder("postgres:17")
            .WithCommand([.. Settings.SelectMany(setting => new[] { "-c", setting })])
            .Build();
        container.StartAsync().GetAwaiter().GetResult();
        return container.GetConnectionString();
    }
}
