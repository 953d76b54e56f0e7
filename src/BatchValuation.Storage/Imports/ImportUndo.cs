using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Storage.Imports;

/// <summary>
/// Puts back what was current before an import, by adding rows. What has been changed again since is left alone.
/// </summary>
internal static class ImportUndo
{
    /// <exception cref="RefusedException">There is no such import, or nothing of it is left to undo.</exception>
    public static ImportResult Undo(
        Database database,
        long importId,
        string user,
        ValuationSettings? settings = null
    ) =>
        database.Transact(connection =>
        {
            if (!connection.Scalar<bool>("SELECT EXISTS (SELECT FROM market.imports WHERE id = $1)", importId))
                throw new RefusedException($"There is no import {importId}. 'batchval imports' lists them.");

            var undo = PendingImport.Begin(connection, [$"undo of import {importId}"], user);

            // Taking back a trade's first booking must not take its later versions along.
            connection.Execute("SET LOCAL batchval.undoing = 'on'");
            var kept = InputTable.All.Sum(table => Undo(undo, table, importId));
            if (undo.Counts.Corrected + undo.Counts.Withdrawn == 0)
            {
                var why = kept > 0 ? "all that it stored has been undone or changed since" : "it changed nothing";
                throw new RefusedException($"Import {importId} has nothing to undo: {why}.");
            }

            EventCheck.Run(undo, settings, refuses: false);
            var result = undo.Finish(snapshotDate: null, undoes: importId);
            connection.RecordAction(user, "undo", $"import {importId}: {Describe(result.Counts)}");
            return result;
        });

    public static string Describe(ImportCounts counts) =>
        $"{counts.Corrected:N0} put back, {counts.Withdrawn:N0} withdrawn";

    // Gives how many of its rows are left alone.
    private static int Undo(PendingImport undo, InputTable table, long importId)
    {
        var (connection, key) = (undo.Connection, table.KeyList);
        var (mine, plan) = ($"mine_{table.Name}", $"plan_{table.Name}");
        connection.Execute(
            $"""
            CREATE TEMP TABLE {mine} ON COMMIT DROP AS
            SELECT DISTINCT ON ({key}) *, min(id) OVER (PARTITION BY {key}) AS first_id
            FROM market.{table.Name} WHERE import_id = $1 ORDER BY {key}, id DESC
            """,
            importId
        );
        if (!connection.Scalar<bool>($"SELECT EXISTS (SELECT FROM {mine})"))
            return 0;

        // Values are compared, not ids: undoing a later import has put this one's values back under new ids.
        connection.Execute(
            $"""
            CREATE TEMP TABLE {plan} ON COMMIT DROP AS
            SELECT m.id, max(other.id) FILTER (WHERE other.id < m.first_id) AS earlier_id,
                max(other.id) = max(other.id) FILTER (WHERE {table.ValuesOf("other")} = {table.ValuesOf(
                "m"
            )}) AS is_current
            FROM {mine} m JOIN (SELECT * FROM market.{table.Name} WHERE {Staging.Near(table, mine)}) other
                ON {table.KeyOf("other")} = {table.KeyOf("m")}
            GROUP BY m.id
            """
        );
        var earlier = $"market.{table.Name} old WHERE id IN (SELECT earlier_id FROM {plan} WHERE is_current)";
        undo.Counts += new ImportCounts(0, connection.Execute(table.InsertCopies(earlier), undo.Id), 0);
        var added =
            $"{mine} old WHERE NOT withdrawn AND id IN (SELECT id FROM {plan} WHERE is_current AND earlier_id IS NULL)";
        undo.CountWithdrawn(connection.Execute(table.InsertCopies(added, ("withdrawn", "true")), undo.Id));

        var kept = connection.Values<string>(
            $"SELECT concat_ws(' ', {key}) FROM {mine} JOIN {plan} USING (id) WHERE NOT is_current ORDER BY 1"
        );
        if (kept.Count > 0)
        {
            undo.Note(
                $"warning: changed again since, and so left as they are in {table.Name}: {PendingImport.Some(kept)}"
            );
        }

        return kept.Count;
    }
}
