using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>Says which stored trades some rows change, and how.</summary>
internal static class TradeChanges
{
    private const int MostLines = 20;

    /// <summary>Of an import whose rows have been added.</summary>
    public static void Note(PendingImport import)
    {
        const string Added = "FROM market.trades new WHERE import_id = $1";
        var connection = import.Connection;
        var rows = connection.Query<Trade>(
            $"SELECT * {Added} AND trade_id IN (SELECT trade_id FROM market.trades WHERE import_id IS DISTINCT FROM $1)",
            import.Id
        );
        if (rows.Count > 0)
        {
            Describe(connection, rows, connection.Scalar<long>($"SELECT min(id) - 1 {Added}", import.Id))
                .ForEach(import.Note);
        }
    }

    /// <param name="lastId">The last stored row to compare with.</param>
    public static List<string> Describe(NpgsqlConnection connection, List<Trade> rows, long lastId = long.MaxValue)
    {
        var history = new TradeHistory(connection, lastId);
        history.Load(rows.Select(row => row.TradeId));
        var changes = (
            from row in rows
            let versions = history.Versions(row.TradeId)
            where versions.Length > 0 && !row.Withdrawn
            let replaced = Array.FindLast(versions, old => old.ValidFrom is null || old.ValidFrom <= row.ValidFrom)
                ?? versions[0]
            let terms = string.Join(", ", Amendment.Describe(replaced, row))
            where terms.Length > 0
            select $"changes trade {row.TradeId}{(row.ValidFrom is { } date ? $" from {date:O}" : "")}: {terms}"
        )
            .Order(StringComparer.Ordinal)
            .ToList();
        return changes.Count <= MostLines
            ? changes
            : [.. changes.Take(MostLines), $"and changes {changes.Count - MostLines:N0} more trades"];
    }
}
