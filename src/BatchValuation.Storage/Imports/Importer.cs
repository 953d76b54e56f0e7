using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Storage.Imports;

/// <summary>
/// Stores input rows, all or none. A row equal to its current version is not stored again, so runs stay up to date.
/// </summary>
internal static class Importer
{
    /// <param name="rows">Streamed. An exception from it, even after the last row, stores nothing.</param>
    /// <exception cref="RefusedException">An event or a key makes no sense beside what is stored.</exception>
    public static ImportResult Import(
        Database database,
        IEnumerable<InputRow> rows,
        IEnumerable<string> sources,
        string user,
        ImportMode? mode = null
    )
    {
        mode ??= new ImportMode();
        using var connection = database.Open();
        using var transaction = connection.BeginTransaction();
        string[] names = [.. sources];
        var import = PendingImport.Begin(connection, names, user);

        var keyed = new KeyedChanges(import);
        var staging = new Staging(import);
        staging.Copy(rows.Where(row => !keyed.Take(row)));

        if (mode.Waited is { } waited)
            staging.KeepNewerRows(waited());
        var snapshotDate = mode.Replace && staging.Has(InputTable.Trades) ? mode.Date : null;
        if (snapshotDate is { } date)
            new BookSnapshot(import, date).Restate();
        else if (staging.Has(InputTable.Trades))
            TradeCorrections.Note(import, mode);

        staging.Merge();
        if (staging.Has(InputTable.Trades))
            TradeChanges.Note(import);
        keyed.Apply();
        foreach (var table in Leftovers.Tables.Where(staging.Has))
            Leftovers.WithdrawOrNote(import, table, mode.Replace);

        if (staging.Has(InputTable.Marks))
            NoteStrayMarks(import);
        EventCheck.Run(import, mode.Settings, refuses: true);
        var result = import.Finish(snapshotDate, undoes: null);
        connection.RecordAction(
            user,
            "import",
            $"{import.Id}, {string.Join(", ", names.Select(Path.GetFileName))}{(mode.Replace ? ", replacing" : "")}: "
                + $"{result.Counts}"
        );
        mode.BeforeCommit?.Invoke(connection, result);
        if (!mode.IsDryRun)
            transaction.Commit();

        return result;
    }

    private static void NoteStrayMarks(PendingImport import)
    {
        var stray = import.Connection.Values<string>(
            $"SELECT trade_id FROM {Staging.NameOf(InputTable.Marks)} WHERE NOT withdrawn EXCEPT SELECT "
                + "trade_id FROM market.trades ORDER BY 1"
        );
        if (stray.Count > 0)
            import.Note($"warning: these marks name no booked trade: {PendingImport.Some(stray)}");
    }
}
