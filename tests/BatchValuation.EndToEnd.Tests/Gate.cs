using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.EndToEnd.Tests;

/// <summary>Holds workers at a known point, with a lock in the database, until it is disposed.</summary>
internal sealed class Gate : IDisposable
{
    private readonly NpgsqlConnection _connection;
    private readonly NpgsqlTransaction _transaction;

    private Gate(TestDatabase db, Action<NpgsqlConnection> close)
    {
        _connection = db.Database.Open();
        _transaction = _connection.BeginTransaction();
        close(_connection);
    }

    /// <summary>Before a date is planned.</summary>
    public static Gate OnDate(TestDatabase db, DateOnly date) => new(db, connection => connection.LockDate(date));

    /// <summary>After inputs are frozen, before any price is stored.</summary>
    public static Gate OnPrices(TestDatabase db) =>
        new(db, connection => connection.Execute("LOCK valuation.prices IN SHARE MODE"));

    public void Dispose()
    {
        _transaction.Dispose();
        _connection.Dispose();
    }
}
