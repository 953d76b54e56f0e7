using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>Withdrawals and terminations that give only a key. They copy the stored row.</summary>
internal sealed class KeyedChanges(PendingImport import)
{
    private readonly NpgsqlConnection _connection = import.Connection;
    private readonly List<InputRow> _withdrawals = [];
    private readonly List<KeyTermination> _terminations = [];

    /// <summary>Keeps the row for later if it is one of them.</summary>
    public bool Take(InputRow row)
    {
        if (row is KeyWithdrawal withdrawal)
            _withdrawals.Add(withdrawal.Key);
        else if (row is KeyTermination termination)
            _terminations.Add(termination);

        return row is KeyWithdrawal or KeyTermination;
    }

    /// <exception cref="RefusedException">Nothing was ever stored under one of the keys.</exception>
    public void Apply()
    {
        foreach (var keys in _withdrawals.GroupBy(key => InputTable.All.First(table => table.Holds(key))))
            Withdraw(keys.Key, [.. keys]);
        if (_terminations.Count > 0)
            Terminate();
    }

    private static void Refuse(string what, List<string?> names)
    {
        if (names.Count > 0)
            throw new RefusedException($"Nothing was imported. {what}: {PendingImport.Some(names)}.");
    }

    private void Withdraw(InputTable table, InputRow[] keys)
    {
        var name = $"keys_{table.Name}";
        Staging.Create(_connection, table, name);
        using (var copy = new CopyWriter(_connection, name))
        {
            foreach (var key in keys)
                table.Write(copy, key, null);
            copy.Complete();
        }

        // A trade's id alone stands for all its versions.
        var isTrades = table == InputTable.Trades;
        var matches = isTrades
            ? "new.trade_id = old.trade_id AND (new.valid_from IS NULL OR new.valid_from = old.valid_from)"
            : $"{table.KeyOf("new")} = {table.KeyOf("old")}";
        var near = Staging.Near(table, name);
        Refuse(
            $"There is nothing in {table.Name} to withdraw for",
            _connection.Values<string>(
                $"""
                SELECT concat_ws(' ', {table.KeyList}) FROM {name} new
                WHERE NOT EXISTS (SELECT FROM market.{table.Name} old WHERE {near} AND {matches}) ORDER BY 1
                """
            )
        );

        var inUse = isTrades ? "trade_versions" : $"current_{table.Name}";
        var found = $"market.{inUse} old WHERE {near} AND EXISTS (SELECT FROM {name} new WHERE {matches})";
        import.CountWithdrawn(_connection.Execute(table.InsertCopies(found, ("withdrawn", "true")), import.Id));
    }

    private void Terminate()
    {
        var ids = _terminations.Select(t => t.TradeId).ToArray();
        var dates = _terminations.Select(t => t.TerminatedOn).ToArray();
        Refuse(
            "There is no such trade to terminate",
            _connection.Values<string>(
                "SELECT unnest($1::text[]) EXCEPT SELECT trade_id FROM market.trade_versions ORDER BY 1",
                (object)ids
            )
        );

        // Versions that give way to another before the date are left alone.
        const string Versions = """
            (SELECT *, lead(valid_from) OVER (PARTITION BY trade_id ORDER BY valid_from NULLS FIRST) AS valid_until
             FROM market.trade_versions WHERE trade_id = ANY($2)) old
            JOIN unnest($2::text[], $3::date[]) new (trade_id, ends_on) USING (trade_id)
            """;
        Refuse(
            "The date lies before the trade_date of",
            _connection.Values<string>(
                $"SELECT DISTINCT trade_id FROM {Versions} WHERE $1 > 0 AND ends_on < trade_date",
                import.Id,
                ids,
                dates
            )
        );
        var changed =
            $"{Versions} WHERE (valid_until IS NULL OR valid_until > ends_on) AND terminated_on IS DISTINCT "
            + "FROM ends_on";
        import.CountWithdrawn(
            _connection.Execute(
                InputTable.Trades.InsertCopies(changed, ("terminated_on", "ends_on")),
                import.Id,
                ids,
                dates
            )
        );
    }
}
