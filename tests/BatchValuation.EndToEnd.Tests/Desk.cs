using BatchValuation.Storage;
using BatchValuation.Storage.Server;

namespace BatchValuation.EndToEnd.Tests;

/// <summary>
/// A user with a database, a folder and perhaps a settings file, who drives the program by its command line.
/// </summary>
internal sealed class Desk(bool migrated = true, PrivateServer? server = null) : IDisposable
{
    public const string AnyPort = "http://127.0.0.1:0";

    private readonly List<Batchval> _started = [];

    public TestDatabase Db { get; } = new(migrated, server);

    public TempFolder Folder { get; } = new();

    public string? Config { get; set; }

    /// <summary>Another way to its database.</summary>
    public string? Address { get; set; }

    public void Configure(string json) => Config = Folder.Write($"{Guid.NewGuid():N}.json", json);

    /// <summary>Starts a command as a process of its own.</summary>
    public Batchval Start(params string[] arguments)
    {
        var process = new Batchval(WithOptions(arguments));
        _started.Add(process);
        return process;
    }

    /// <summary>Its connection string through other ports of this machine.</summary>
    public string Through(params int[] ports)
    {
        var builder = ConnectionStrings.Parse(Db.ConnectionString);
        builder.Host = string.Join(',', ports.Select(port => $"127.0.0.1:{port}"));
        return builder.ConnectionString;
    }

    /// <summary>Runs a command to its end, in this process.</summary>
    public Outcome Try(params string[] arguments) => InProcess.Run(WithOptions(arguments));

    public Outcome Do(params string[] arguments) => Try(arguments).Expect(0);

    public void Import(string csv) => Do("import", Folder.Write($"{Guid.NewGuid():N}.csv", csv));

    /// <summary>Imports a reference case, and takes its settings.</summary>
    public void Load(string reference)
    {
        Config = Repository.Data($"{reference}/config.json");
        Do("import", Repository.Data($"{reference}/input"));
    }

    public void Generate(string from, string to, int trades, params string[] options)
    {
        var folder = Folder.Path($"generated-{Guid.NewGuid():N}");
        Do(["generate", "--from", from, "--to", to, "--trades", $"{trades}", "--out", folder, .. options]);
        Do("import", folder);
    }

    public List<CsvRow> Export(string table, params string[] selection) =>
        Csv.Parse(Do(["export", table, .. selection.Length > 0 ? selection : ["--date", "2020-01-16"]]).Output);

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        Db.Dispose();
        Folder.Dispose();
    }

    private string[] WithOptions(string[] arguments) =>
        [.. arguments, "--db", Address ?? Db.ConnectionString, .. Config is null ? [] : new[] { "--config", Config }];
}
