using System.ComponentModel;
using System.Diagnostics;
using BatchValuation.Storage.Access;

namespace BatchValuation.Storage.Server;

/// <summary>Runs the installed PostgreSQL programs on one cluster, as the user postgres if we are root.</summary>
internal sealed class PostgresTools(string cluster)
{
    /// <summary>Long enough for a server start that includes crash recovery.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(6);

    private static readonly string[] PackageFolders =
    [
        "/usr/lib/postgresql",
        "/usr",
        "/opt/homebrew/opt",
        "/usr/local/opt",
        "/Library/PostgreSQL",
    ];

    private readonly string _bin = FindBin(cluster);

    // PostgreSQL refuses root. Its own user may be unable to walk to the cluster (root's home is closed), so root opens
    // the folder and hands it over as a descriptor.
    private static bool IsRoot => Environment.IsPrivilegedProcess && OperatingSystem.IsLinux();

    /// <summary>The cluster's folder as the programs must name it.</summary>
    public string ClusterPath => IsRoot ? "/proc/self/fd/9" : cluster;

    /// <summary>Hands a file or folder to the user that the server runs as.</summary>
    public static void Own(string path)
    {
        if (IsRoot && Run("chown", ["-R", "postgres:", path]) is (not 0, var output))
            throw new StorageException($"As root, the private server needs the system user 'postgres': {output}");
    }

    public (int ExitCode, string Output) Invoke(string program, params string[] arguments)
    {
        var path = Path.Combine(_bin, program);
        if (!IsRoot)
            return Run(path, arguments);
        const string Script =
            "exec 9<\"$0\" && exec setpriv --reuid=postgres --regid=\"$(id -g postgres)\" --clear-groups \"$@\"";
        return Run("/bin/sh", ["-c", Script, cluster, path, .. arguments]);
    }

    private static (int ExitCode, string Output) Run(string program, IReadOnlyList<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = "/",
        };
        start.Environment["LC_ALL"] = "C";
        foreach (
            var name in start.Environment.Keys.Where(name => name.StartsWith("PG", StringComparison.Ordinal)).ToList()
        )
        {
            start.Environment.Remove(name);
        }

        using var process = Process.Start(start)!;
        using var wait = new SlowWait(
            $"{Path.GetFileName(arguments is ["-c", _, _, var path, ..] ? path : program)} to end"
        );
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());
        if (!process.WaitForExit(LongestWait) || !Task.WaitAll([errors, output], LongestWait))
        {
            process.Kill();
            return (1, "it did not end in time");
        }

        return (
            process.ExitCode,
            (errors.Result.Length > 0 ? errors.Result : output.Result).Trim().ReplaceLineEndings(" ")
        );
    }

    /// <summary>A client program, such as pg_dump, of the cluster's version.</summary>
    public string ClientPath(string program)
    {
        // A folder on PATH may hold links to the server's programs alone.
        var initdb = new FileInfo(Path.Combine(_bin, "initdb"));
        return Path.Combine(
            Path.GetDirectoryName((initdb.ResolveLinkTarget(returnFinalTarget: true) ?? initdb).FullName)!,
            program
        );
    }

    // A cluster needs the major version that made it; a new one takes the first found.
    private static string FindBin(string cluster)
    {
        var versionFile = Path.Combine(cluster, "PG_VERSION");
        var version = File.Exists(versionFile) ? File.ReadAllText(versionFile).Trim() : null;
        return Candidates()
            .FirstOrDefault(bin =>
                File.Exists(Path.Combine(bin, "initdb"))
                && File.Exists(Path.Combine(bin, "pg_ctl"))
                && (
                    version is null
                    || Run(Path.Combine(bin, "pg_ctl"), ["--version"])
                        .Output.Contains($") {version}", StringComparison.Ordinal)
                )
            )
            ?? throw new StorageException(
                $"PostgreSQL {(version is null ? "" : version + " ")}is not installed. "
                    + "Install it (apt install postgresql, or brew install postgresql@17), or pass --db."
            );
    }

    private static IEnumerable<string> Candidates()
    {
        foreach (
            var folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator,
                StringSplitOptions.RemoveEmptyEntries
            )
        )
        {
            yield return Path.GetFullPath(folder);
        }
        if (ConfiguredBin() is { } configured)
            yield return configured;
        foreach (
            var folder in PackageFolders
                .Where(Directory.Exists)
                .SelectMany(parent => Directory.GetDirectories(parent).OrderDescending())
        )
        {
            yield return Path.Combine(folder, "bin");
        }
    }

    private static string? ConfiguredBin()
    {
        try
        {
            return Run("pg_config", ["--bindir"]) is (0, var bin) ? bin : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
