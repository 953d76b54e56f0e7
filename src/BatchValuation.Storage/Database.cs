using System.Net.Sockets;
using System.Security.Cryptography;
using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage;

/// <summary>A pool of connections to one database.</summary>
internal sealed class Database : IDisposable
{
    // Timeouts in seconds, so that no statement waits for ever.
    private const int LongestStatement = 300;
    private const int LongestBriefStatement = 15;
    private const int IdleLifetime = 10;

    // The server keeps 63 bytes of an application name, and a random suffix has to fit too.
    private const int LongestName = 50;

    private const string IdleInTransactionTimeout = "25P03";

    private readonly NpgsqlDataSource _source;
    private readonly Database _root;
    private readonly Dictionary<string, Database> _pools = [];

    /// <param name="connections">The pool's size, unless the connection string sets one.</param>
    public Database(string connectionString, int connections = 40)
        : this(WithDefaults(ConnectionStrings.Parse(connectionString), connections), null) { }

    private Database(NpgsqlConnectionStringBuilder builder, Database? root)
    {
        (_root, ConnectionString, SessionName) = (root ?? this, builder.ConnectionString, builder.ApplicationName!);
        Name = builder.HasSeveralHosts() ? builder.Host! : $"{builder.Host}:{builder.Port}";
        Name += $"/{builder.Database ?? builder.Username}";
        var source = new NpgsqlDataSourceBuilder(ConnectionString);
        source.UsePhysicalConnectionInitializer(DisableIdleTimeouts, connection =>
            Task.Run(() => DisableIdleTimeouts(connection))
        );

        // Only built-in types are used, and asking for the others slows every start.
        source.ConfigureTypeLoading(loading => loading.EnableTypeLoading(false));
        _source = source.Build();
    }

    /// <summary>The application name of its sessions on the server, unique to this process.</summary>
    public string SessionName { get; }

    /// <summary>
    /// A separate pool for short statements, with a short timeout, so that they never queue behind bulk work.
    /// </summary>
    public Database Brief => Pool(nameof(Brief), 4);

    /// <summary>Holds the password: never log or store it.</summary>
    public string ConnectionString { get; }

    /// <summary>Host, port and database, for messages.</summary>
    public string Name { get; }

    /// <summary>Creates a database on the same server if it is missing, and gives its connection string.</summary>
    public static string CreateSibling(string connectionString, string name)
    {
        using (var database = new Database(connectionString))
        using (var connection = database.Open())
        {
            if (!Exists(connection))
            {
                Pooler.RequireOwnSessions(database);
                using var schemaLock = connection.SessionLock(LockKind.Schema, 0);
                if (!Exists(connection))
                    connection.Execute($"CREATE DATABASE \"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
            }
        }

        var builder = ConnectionStrings.Parse(connectionString);
        builder.Database = name;
        return builder.ConnectionString;

        bool Exists(NpgsqlConnection connection) =>
            connection.Scalar<bool>("SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", name);
    }

    /// <summary>Whether waiting and trying again can help: the server is down, failing over, silent or busy.</summary>
    public static bool IsOutage(Exception exception) =>
        exception switch
        {
            PostgresException e => e.IsTransient
                || e.SqlState
                    is ['5', '7', ..]
                        or PostgresErrorCodes.ReadOnlySqlTransaction
                        or IdleInTransactionTimeout,
            NpgsqlException e => e.IsTransient
                || e.InnerException is EndOfStreamException or ObjectDisposedException
                || e.Message.Contains("suitable host", StringComparison.Ordinal),
            OutageException or SocketException or TimeoutException => true,
            _ => exception.InnerException is { } inner && IsOutage(inner),
        };

    /// <summary>
    /// Whether a statement was cancelled by a timeout or a deadlock. The session is then still usable.
    /// </summary>
    public static bool IsBusy(Exception exception) =>
        exception
            is PostgresException
            {
                SqlState: PostgresErrorCodes.QueryCanceled
                    or PostgresErrorCodes.LockNotAvailable
                    or PostgresErrorCodes.DeadlockDetected
            };

    /// <exception cref="OutageException">The server cannot be reached.</exception>
    /// <exception cref="StorageException">The server refused the connection, as for a wrong password.</exception>
    public NpgsqlConnection Open()
    {
        try
        {
            return _source.OpenConnection();
        }
        catch (Exception e) when (e is NpgsqlException or SocketException)
        {
            var cause = (e as PostgresException)?.MessageText ?? e.GetBaseException().Message;
            var message = $"Cannot connect to the database at {Name}: {cause.ReplaceLineEndings(" ")}";
            throw IsOutage(e) ? new OutageException(message) : new StorageException(message);
        }
    }

    /// <summary>Runs something on a connection of its own.</summary>
    public T Use<T>(Func<NpgsqlConnection, T> work)
    {
        using var connection = Open();
        return work(connection);
    }

    /// <summary>Runs something in one transaction.</summary>
    public T Transact<T>(Func<NpgsqlConnection, T> work)
    {
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        var result = work(connection);
        transaction.Commit();
        return result;
    }

    /// <summary>
    /// Runs an interactive query over a whole book, with more memory for sorting and without PostgreSQL's JIT.
    /// </summary>
    public T Scan<T>(Func<NpgsqlConnection, T> query) =>
        Transact(connection =>
        {
            connection.Execute("SELECT set_config('work_mem', '64MB', true), set_config('jit', 'off', true)");
            return query(connection);
        });

    /// <summary>Further connections to the same database, for short statements of one purpose.</summary>
    public Database Pool(string purpose, int connections)
    {
        lock (_root._pools)
        {
            if (_root._pools.TryGetValue(purpose, out var pool))
                return pool;
            var builder = new NpgsqlConnectionStringBuilder(ConnectionString)
            {
                MinPoolSize = 0,
                MaxPoolSize = connections,
                CommandTimeout = LongestBriefStatement,
            };
            return _root._pools[purpose] = new Database(builder, _root);
        }
    }

    /// <summary>Drops the pooled connections, which may lead to a server that has gone or is now a standby.</summary>
    public void Reconnect()
    {
        lock (_root._pools)
        {
            foreach (var pool in _root._pools.Values.Append(_root))
                pool._source.Clear();
        }
    }

    public void Dispose()
    {
        lock (_pools)
        {
            foreach (var pool in _pools.Values.Append(this))
                pool._source.Dispose();
        }
    }

    private static NpgsqlConnectionStringBuilder WithDefaults(NpgsqlConnectionStringBuilder builder, int connections)
    {
        var name = builder.ApplicationName ?? "batchval";
        builder.ApplicationName =
            $"{string.Concat(name.Where(char.IsAscii).Take(LongestName))} "
            + $"{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        builder.NoResetOnClose = true;
        Default("Command Timeout", LongestStatement);
        Default("Maximum Pool Size", Math.Max(connections, builder.MinPoolSize));
        Default("Connection Pruning Interval", Math.Min(IdleLifetime / 2, builder.ConnectionIdleLifetime));
        Default("Connection Idle Lifetime", Math.Max(IdleLifetime, builder.ConnectionPruningInterval));
        Default("TCP Keepalive Time", 10);
        Default("TCP Keepalive Interval", 2);
        Default("GSS Encryption Mode", GssEncryptionMode.Disable);
        if (builder.HasSeveralHosts())
            Default("Target Session Attributes", "prefer-primary");
        return builder;

        void Default(string keyword, object value)
        {
            if (!builder.ShouldSerialize(keyword))
                builder[keyword] = value;
        }
    }

    // Behind a pooler the process ids differ and nothing is set, since another client may get the session next.
    private static void DisableIdleTimeouts(NpgsqlConnection connection) =>
        connection.Execute(
            """
            SELECT set_config(name, '0', false) FROM (VALUES ('idle_session_timeout'), ('idle_in_transaction_session_timeout')) s (name)
            WHERE pg_backend_pid() = $1
            """,
            connection.ProcessID
        );
}
