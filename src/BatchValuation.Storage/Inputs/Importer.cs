using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

internal sealed record ImportCounts(long Added, long Corrected, long Unchanged)
{
    public string Describe() => $"Imported: {Added:N0} new, {Corrected:N0} corrected, {Unchanged:N0} unchanged.";
}

/// <summary>
/// Stores input rows, all or none. A row equal to its current version is not stored again, so runs stay up to date.
/// </summary>
internal static class Importer
{
    /// <param name="rows">Streamed. An exception from it, even after the last row, stores nothing.</param>
    public static ImportCounts Import(
        Database database,
        IEnumerable<InputRow> rows,
        IEnumerable<string> sources,
        string user
    ) =>
        database.Transact(connection =>
        {
            // The importer's rows are already in canonical form, which spares them the triggers that plain SQL goes
            // through.
            connection.Execute(
                "SET LOCAL batchval.importing = 'on'; SET LOCAL work_mem = '128MB'; SET LOCAL jit = off"
            );

            // On a table whose statistics are stale, a nested loop would scan all staged rows once for each stored one.
            connection.Execute("SET LOCAL enable_nestloop = off");

            connection.TransactionLock(LockKind.Import, 0);
            var id = connection.Scalar<long>(
                "INSERT INTO market.imports (sources, imported_by) VALUES ($1, $2) RETURNING id",
                sources.ToArray(),
                user
            );
            var (added, staged) = Copy(connection, rows, id);
            var counts = staged.Select(table => Merge(connection, table.Key, table.Value, id)).ToList();
            return new ImportCounts(
                added + counts.Sum(c => c.Added),
                counts.Sum(c => c.Corrected),
                counts.Sum(c => c.Unchanged)
            );
        });

    // Quotes of dates that the table lacks correct nothing, so they go straight in, and the server works while we read.
    // From the first known date on, a table's rows are staged to be compared.
    private static (long Added, Dictionary<InputTable, long> Staged) Copy(
        NpgsqlConnection connection,
        IEnumerable<InputRow> rows,
        long importId
    )
    {
        var (added, staged, known) = (
            0L,
            new Dictionary<InputTable, long>(),
            new Dictionary<InputTable, HashSet<DateOnly>>()
        );
        using var next = rows.GetEnumerator();
        for (var more = next.MoveNext(); more; )
        {
            var table = InputTable.All.First(t => t.Holds(next.Current));
            var dates = known.TryGetValue(table, out var found) ? found : known[table] = StoredDates(connection, table);
            var isDirect = !staged.ContainsKey(table) && IsNew(next.Current, dates);
            if (!isDirect && staged.TryAdd(table, 0))
            {
                connection.Execute(
                    $"CREATE TEMP TABLE staged_{table.Name} ON COMMIT DROP AS SELECT {table.ColumnList} "
                        + $"FROM market.{table.Name} LIMIT 0"
                );
            }

            var target = isDirect ? $"market.{table.Name} ({table.ColumnList}, import_id)" : $"staged_{table.Name}";
            using var copy = new CopyWriter(connection, target);
            for (
                ;
                more && table.Holds(next.Current) && (!isDirect || IsNew(next.Current, dates));
                more = next.MoveNext()
            )
            {
                table.Write(copy, next.Current, isDirect ? importId : null);
            }

            var count = copy.Complete();
            if (isDirect)
                added += count;
            else
                staged[table] += count;
        }

        return (added, staged);
    }

    private static bool IsNew(InputRow row, HashSet<DateOnly> stored) =>
        row switch
        {
            CurveQuote q => q.Date,
            SwaptionVol q => q.Date,
            CapVol q => q.Date,
            Fixing f => f.Date,
            _ => (DateOnly?)null,
        }
            is { } date
        && !stored.Contains(date);

    // One probe of the index for each date, however many rows it has.
    private static HashSet<DateOnly> StoredDates(NpgsqlConnection connection, InputTable table) =>
        table.Key[0] != "date"
            ? []
            :
            [
                .. connection.Values<DateOnly>(
                    $"""
                    WITH RECURSIVE days AS (
                        SELECT min(date) AS day FROM market.{table.Name}
                        UNION ALL SELECT (SELECT min(date) FROM market.{table.Name} WHERE date > day) FROM days
                            WHERE day IS NOT NULL)
                    SELECT day FROM days WHERE day IS NOT NULL
                    """
                ),
            ];

    private static ImportCounts Merge(NpgsqlConnection connection, InputTable table, long rows, long importId)
    {
        var (columns, key, staged) = (table.ColumnList, table.KeyList, $"staged_{table.Name}");
        connection.Execute($"ANALYZE {staged}");

        // Dates are few, and as an array they find their rows in a long history by the index.
        var near =
            table.Key[0] == "date"
                ? $"= ANY(ARRAY(SELECT DISTINCT date FROM {staged}))"
                : $"IN (SELECT {table.Key[0]} FROM {staged})";
        var nearby = $"FROM market.{table.Name} WHERE {table.Key[0]} {near}";
        var (source, known) = (staged, 0L);
        if (connection.Scalar<bool>($"SELECT EXISTS (SELECT {nearby})"))
        {
            // EXCEPT and INTERSECT take two nulls as equal, as a key must.
            known = connection.Scalar<long>(
                $"SELECT count(*) FROM (SELECT {key} FROM {staged} INTERSECT SELECT {key} {nearby}) k"
            );
            source =
                $"(SELECT * FROM {staged} EXCEPT (SELECT DISTINCT ON ({key}) {columns} {nearby} "
                + $"ORDER BY {key}, id DESC)) changed";
        }

        long stored = connection.Execute(
            $"INSERT INTO market.{table.Name} ({columns}, import_id) SELECT *, $1 FROM {source}",
            importId
        );
        return new ImportCounts(rows - known, stored - (rows - known), rows - stored);
    }
}
