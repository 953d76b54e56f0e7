using System.Data;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Access;

/// <summary>The first key of each advisory lock. The values are shared between versions of the program.</summary>
internal enum LockKind
{
    Schema = 0x42560001,
    Import,
    Date,
    Request,
    Chunk,
    Backfill,
    Acknowledgement,
}

/// <summary>Advisory locks, which end with the process that holds them.</summary>
internal static class Locks
{
    public static void TransactionLock(this NpgsqlConnection connection, LockKind kind, int key) =>
        Take(connection, "pg_advisory_xact_lock", kind, key);

    public static IDisposable SessionLock(this NpgsqlConnection connection, LockKind kind, int key)
    {
        Take(connection, "pg_advisory_lock", kind, key);
        return new Held(connection, kind, key);
    }

    /// <summary>Null if another session has it.</summary>
    public static IDisposable? TrySessionLock(this NpgsqlConnection connection, LockKind kind, int key) =>
        connection.Scalar<bool>("SELECT pg_try_advisory_lock($1, $2)", (int)kind, key)
            ? new Held(connection, kind, key)
            : null;

    private static void Take(NpgsqlConnection connection, string function, LockKind kind, int key)
    {
        using var wait = new SlowWait($"another session to give up the {kind.Name()} lock");
        connection.Execute($"SELECT {function}($1, $2)", (int)kind, key);
    }

    private sealed class Held(NpgsqlConnection connection, LockKind kind, int key) : IDisposable
    {
        public void Dispose()
        {
            if (connection.State == ConnectionState.Open)
                connection.Execute("SELECT pg_advisory_unlock($1, $2)", (int)kind, key);
        }
    }
}
