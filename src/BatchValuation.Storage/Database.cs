using System.Net.Sockets;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage;

/// <summary>A pool of connections to one database.</summary>
internal sealed class Database : IDisposable
{
    private readonly NpgsqlDataSource _source;

    public Database(string connectionString)
    {
        var builder = Parse(connectionString);
        builder.ApplicationName ??= "batchval";

        // Bulk work has no natural time limit; keep-alives notice a server that has gone.
        builder.CommandTimeout = Unless("Command Timeout", builder.CommandTimeout, 0);
        builder.TcpKeepAliveTime = Unless("TCP Keepalive Time", builder.TcpKeepAliveTime, 10);
        builder.TcpKeepAliveInterval = Unless("TCP Keepalive Interval", builder.TcpKeepAliveInterval, 2);
        builder.GssEncryptionMode = Unless("GSS Encryption Mode", builder.GssEncryptionMode, GssEncryptionMode.Disable);
        ConnectionString = builder.ConnectionString;
        Name = $"{builder.Host}:{builder.Port}/{builder.Database ?? builder.Username}";
        _source = NpgsqlDataSource.Create(builder);

        T Unless<T>(string keyword, T given, T otherwise) => builder.ShouldSerialize(keyword) ? given : otherwise;
    }

    /// <summary>Holds the password: never log or store it.</summary>
    public string ConnectionString { get; }

    /// <summary>Host, port and database, for messages.</summary>
    public string Name { get; }

    /// <summary>Creates a database on the same server if it is missing, and gives its connection string.</summary>
    public static string CreateSibling(string connectionString, string name)
    {
        using (var database = new Database(connectionString))
        using (var connection = database.Open())
        using (connection.SessionLock(LockKind.Schema, 0))
        {
            if (!connection.Scalar<bool>("SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", name))
                connection.Execute($"CREATE DATABASE \"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
        }

        var builder = Parse(connectionString);
        builder.Database = name;
        return builder.ConnectionString;
    }

    public static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        try
        {
            var builder = new NpgsqlConnectionStringBuilder(connectionString);
            if (!string.IsNullOrWhiteSpace(builder.Host))
                return builder;
        }
        catch (Exception e)
            when (e is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            // The parser's message may quote the password.
        }

        throw new RefusedException(
            "The connection string was refused. It must look like "
                + "Host=...;Port=...;Database=...;Username=...;Password=..."
        );
    }

    /// <summary>Whether waiting and trying again can help: the server is down, restarting or busy.</summary>
    public static bool IsOutage(Exception exception) =>
        exception switch
        {
            PostgresException e => e.IsTransient || e.SqlState.StartsWith("57P", StringComparison.Ordinal),
            NpgsqlException e => e.IsTransient || e.InnerException is EndOfStreamException or ObjectDisposedException,
            OutageException or SocketException => true,
            _ => exception.InnerException is { } inner && IsOutage(inner),
        };

    /// <exception cref="OutageException">The server cannot be reached.</exception>
    /// <exception cref="StorageException">It turned us away.</exception>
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

    /// <summary>Runs something whole or not at all.</summary>
    public T Transact<T>(Func<NpgsqlConnection, T> work)
    {
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        var result = work(connection);
        transaction.Commit();
        return result;
    }

    public void Dispose() => _source.Dispose();
}
