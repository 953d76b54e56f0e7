using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Server;

/// <summary>
/// A PostgreSQL server under a data folder, on loopback, with a generated password. Commands share it: the first
/// starts it and the last stops it. File locks count the users, so a killed command is not counted.
/// </summary>
internal sealed class PrivateServer : IDisposable
{
    private const string User = "batchval";
    private const string ClusterFolder = "postgres";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly string _folder;
    private readonly string[] _settings;
    private readonly PostgresTools _tools;
    private readonly FileStream _use;

    /// <param name="settings">Further settings such as <c>fsync=off</c>, used if this call starts the server.</param>
    public PrivateServer(string folder, params string[] settings)
    {
        if (OperatingSystem.IsWindows())
            throw new RefusedException("The private server needs Linux or macOS. Pass --db with a connection string.");
        _folder = Path.GetFullPath(folder);
        _settings = settings;
        try
        {
            Directory.CreateDirectory(_folder, OwnerOnly | UnixFileMode.UserExecute);
            using var control = WaitForControl();
            _tools = new PostgresTools(Cluster);
            if (!Directory.Exists(Cluster))
                Create();
            if (_tools.Invoke("pg_ctl", "status", "-D", _tools.ClusterPath).ExitCode != 0)
                Start(FreePort());
            _use = new FileStream(InFolder("use.lock"), FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new StorageException($"The data folder {_folder} cannot be used: {e.Message}");
        }

        Port = int.Parse(File.ReadAllLines(Path.Combine(Cluster, "postmaster.pid"))[3]);
    }

    public static string DefaultFolder =>
        Environment.IsPrivilegedProcess && OperatingSystem.IsLinux()
            ? "/var/lib/batchval"
            : Path.Combine(
                Environment.GetFolderPath(
                    Environment.SpecialFolder.LocalApplicationData,
                    Environment.SpecialFolderOption.DoNotVerify
                ),
                "batchval"
            );

    public int Port { get; }

    private string Cluster => InFolder(ClusterFolder);

    public static bool Exists(string folder) => Directory.Exists(Path.Combine(folder, ClusterFolder));

    /// <summary>The connection string of one of its databases, which is created if it is missing.</summary>
    public string Database(string name) =>
        Storage.Database.CreateSibling(
            new NpgsqlConnectionStringBuilder
            {
                Host = "127.0.0.1",
                Port = Port,
                Username = User,
                Password = File.ReadAllText(InFolder("password")),
                Database = "postgres",
                SslMode = SslMode.Disable,
            }.ConnectionString,
            name
        );

    /// <summary>Stops it as a power cut would, and starts it again on the same port.</summary>
    public void Crash(TimeSpan downtime)
    {
        Check("stop", _tools.Invoke("pg_ctl", "stop", "-D", _tools.ClusterPath, "-m", "immediate"));
        Thread.Sleep(downtime);
        Start(Port);
    }

    public void Dispose()
    {
        using var control = WaitForControl();
        _use.Dispose();
        using var alone = TryLock("use.lock");
        if (alone is not null)
            _tools.Invoke("pg_ctl", "stop", "-D", _tools.ClusterPath, "-m", "fast");
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static void WriteSecret(string path, string secret)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;
        using var writer = new StreamWriter(path, options);
        writer.Write(secret);
    }

    private string InFolder(string name) => Path.Combine(_folder, name);

    // The cluster is built aside and moved into place, so a command killed half-way leaves no partial cluster.
    private void Create()
    {
        var building = InFolder("postgres.new");
        if (Directory.Exists(building))
            Directory.Delete(building, recursive: true);
        Directory.CreateDirectory(building);
        var password = RandomNumberGenerator.GetHexString(40, lowercase: true);
        WriteSecret(InFolder("password"), password);
        WriteSecret(Path.Combine(building, "password"), password);
        PostgresTools.Own(building);

        var tools = new PostgresTools(building);
        Check(
            "be created",
            tools.Invoke(
                "initdb",
                "-D",
                $"{tools.ClusterPath}/data",
                "-U",
                User,
                "-A",
                "scram-sha-256",
                $"--pwfile={tools.ClusterPath}/password",
                "-E",
                "UTF8",
                "--no-locale"
            )
        );
        File.AppendAllLines(
            Path.Combine(building, "data", "postgresql.conf"),
            [
                "listen_addresses = '127.0.0.1'",
                "unix_socket_directories = ''",
                "shared_buffers = 256MB",
                "max_wal_size = 4GB",
                "max_connections = 200",
                "jit = off",
            ]
        );
        Directory.Move(Path.Combine(building, "data"), Cluster);
        Directory.Delete(building, recursive: true);
    }

    private void Start(int port)
    {
        var result = _tools.Invoke(
            "pg_ctl",
            "start",
            "-w",
            "-t",
            "300",
            "-D",
            _tools.ClusterPath,
            "-l",
            $"{_tools.ClusterPath}/server.log",
            "-o",
            string.Join(" -c ", [$"-p {port}", .. _settings])
        );
        Check("start", result with { Output = $"see {Path.Combine(Cluster, "server.log")}" });
    }

    private void Check(string action, (int ExitCode, string Output) result)
    {
        if (result.ExitCode != 0)
        {
            throw new StorageException(
                $"The private PostgreSQL server in {_folder} could not {action}: {result.Output}"
            );
        }
    }

    private FileStream WaitForControl()
    {
        using var wait = new SlowWait($"another command to start or stop the private server in {_folder}");
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < PostgresTools.LongestWait; Thread.Sleep(50))
        {
            if (TryLock("control.lock") is { } control)
                return control;
        }

        throw new StorageException(
            $"Another command has held {InFolder("control.lock")} for too long. End that command."
        );
    }

    private FileStream? TryLock(string name)
    {
        try
        {
            return new FileStream(InFolder(name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e) when (e.HResult is 11 or 35)
        {
            // EWOULDBLOCK, on Linux and on macOS.
            return null;
        }
    }
}
