using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage;

/// <summary>Finds out what stands between us and the server.</summary>
internal static class Pooler
{
    /// <summary>A pooler makes up the process id that it gives a client.</summary>
    public static bool IsPresent(NpgsqlConnection connection) => Backend(connection) != connection.ProcessID;

    /// <summary>Whether a connection may get another session from one transaction to the next.</summary>
    public static bool SharesSessions(Database database)
    {
        using var one = database.Brief.Open();
        if (!IsPresent(one))
            return false;

        int[] own = [Backend(one), Backend(one)];
        using var other = database.Brief.Open();
        using var holding = other.BeginTransaction();
        return Backend(other) == own[0] || own[1] != own[0] || Backend(one) != own[0];
    }

    /// <exception cref="RefusedException">They are shared, so a session's locks would be left with other clients.</exception>
    public static void RequireOwnSessions(Database database)
    {
        if (SharesSessions(database))
        {
            throw new RefusedException(
                $"{database.Name} is a pooler in transaction mode, such as PgBouncer's, where workers and "
                    + "migrations cannot "
                    + "hold their locks. Set pool_mode = session for this database, or connect to PostgreSQL itself."
            );
        }
    }

    private static int Backend(NpgsqlConnection connection) => connection.Scalar<int>("SELECT pg_backend_pid()");
}
