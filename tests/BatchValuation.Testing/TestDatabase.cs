using System.Diagnostics;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Schema;
using BatchValuation.Storage.Server;

namespace BatchValuation.Testing;

/// <summary>A database of one test's own.</summary>
internal sealed class TestDatabase : IDisposable
{
    private readonly string _name = $"test_{Guid.NewGuid():N}";

    private readonly string _admin;

    /// <param name="server">A server that the test controls, in place of the shared one.</param>
    public TestDatabase(bool migrated = true, PrivateServer? server = null)
    {
        _admin = server?.Database("postgres") ?? TestServer.Admin;
        if (migrated && server is null)
            TestServer.CreateMigrated(_name);

        ConnectionString = Database.CreateSibling(_admin, _name);
        Database = new Database(ConnectionString);
        if (migrated)
            Migrator.Migrate(Database);
    }

    public string ConnectionString { get; }

    public Database Database { get; }

    public int Execute(string sql, params object?[] values) =>
        Database.Use(connection => connection.Execute(sql, values));

    public T? Scalar<T>(string sql, params object?[] values) =>
        Database.Use(connection => connection.Scalar<T>(sql, values));

    public List<T?> Values<T>(string sql, params object?[] values) =>
        Database.Use(connection => connection.Values<T>(sql, values));

    /// <summary>Backs it up and restores it, with the commands of the runbook.</summary>
    public void DumpInto(TestDatabase empty)
    {
        var file = Path.GetTempFileName();
        RunClient("pg_dump", "--format=custom", $"--file={file}");
        empty.RunClient("pg_restore", "--no-owner", "--no-privileges", "--exit-on-error", file);
        File.Delete(file);
    }

    /// <summary>Copies its whole server into a data folder, as a streaming standby.</summary>
    public void CopyAsStandby(string primaryFolder, string folder)
    {
        var cluster = Path.Combine(folder, "postgres");
        RunClient("pg_basebackup", $"--pgdata={cluster}", "--write-recovery-conf", "--checkpoint=fast");
        File.Copy(Path.Combine(primaryFolder, "password"), Path.Combine(folder, "password"));
        PostgresTools.Own(cluster);
    }

    public void Dispose()
    {
        Database.Dispose();
        TestServer.Drop(_admin, _name);
    }

    private void RunClient(string program, params string[] arguments)
    {
        var address = ConnectionStrings.Parse(ConnectionString);
        string[] server =
        [
            $"--host={address.Host}",
            $"--port={address.Port}",
            $"--username={address.Username}",
            $"--dbname=dbname={_name}",
        ];
        var start = new ProcessStartInfo(
            new PostgresTools(Path.GetTempPath()).ClientPath(program),
            [.. server, .. arguments]
        )
        {
            RedirectStandardError = true,
        };
        start.Environment["PGPASSWORD"] = address.Password;
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} failed: {errors}");
    }
}
