using System.Diagnostics;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Server;
using BatchValuation.Testing;

namespace BatchValuation.Benchmarks.Runs;

/// <summary>The installed program on an empty database of a private server that is already up.</summary>
internal sealed class Installation : IDisposable
{
    private static readonly string Program = Shell.Artifact("tool/batchval");

    private readonly TempFolder _folder = new();
    private readonly PrivateServer _server;
    private readonly List<Process> _services = [];

    public Installation()
    {
        _server = new PrivateServer(_folder.Path("data"));
        Database = new Database(_server.Database("batchval"));
        Do("db", "migrate");
    }

    public Database Database { get; }

    public string Settings { get; set; } = "{}";

    public (string Output, double Seconds, double PeakMegabytes) Do(params string[] arguments) =>
        Shell.Run(Program, WithOptions(arguments));

    /// <summary>Imports synthetic data, and lets the server finish writing it.</summary>
    public void Generate(string from, string to, params string[] options)
    {
        var files = _folder.Path($"{Guid.NewGuid():N}");
        Do(["generate", "--from", from, "--to", to, "--out", files, .. options]);
        Do("import", files);
        Directory.Delete(files, recursive: true);
        Settle();
    }

    public void Settle() =>
        Array.ForEach(["VACUUM ANALYZE", "CHECKPOINT"], sql => Database.Use(connection => connection.Execute(sql)));

    public T? Scalar<T>(string sql) => Database.Use(connection => connection.Scalar<T>(sql));

    /// <summary>Starts a service, and gives its first line once it is up.</summary>
    public string Start(params string[] arguments)
    {
        var service = Shell.Start(Program, WithOptions(arguments));
        _services.Add(service);
        service.BeginErrorReadLine();
        while (service.StandardOutput.ReadLine() is { } line)
        {
            if (line.EndsWith("stops.", StringComparison.Ordinal))
                return line;
        }

        throw new InvalidOperationException($"batchval {arguments[0]} did not start.");
    }

    public void Dispose()
    {
        _services.ForEach(service => service.Kill());
        _services.ForEach(service => service.WaitForExit());
        Database.Dispose();
        _server.Dispose();
        _folder.Dispose();
    }

    private string[] WithOptions(string[] arguments) =>
        [
            .. arguments,
            "--db",
            Database.ConnectionString,
            "--config",
            _folder.Write($"{Guid.NewGuid():N}.json", Settings),
        ];
}
