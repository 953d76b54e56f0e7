using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

internal sealed record ImportCounts(long Added, long Corrected, long Unchanged);

/// <summary>Stores input rows, all or none. A row equal to its current version is not stored again, so runs stay up to date.</summary>
internal static class Importer
{
    /// <param name="rows">Streamed. An exception from it, even after the last row, stores nothing.</param>
    public static ImportCounts Import(Database database, IEnumerable<InputRow> rows, IEnumerable<string> sources, string user) =>
        database.Transact(connection =>
        {
            // The importer's rows are already in canonical form, which spares them the triggers that plain SQL goes through.
            connection.Execute("SET LOCAL batchval.importing = 'on'; SET LOCAL work_mem = '128MB'; SET LOCAL jit = off");
            var staged = Stage(connection, rows);

            connection.TransactionLock(LockKind.Import, 0);
            var id = connection.Scalar<long>("INSERT INTO market.imports (sources, imported_by) VALUES ($1, $2) RETURNING id", sources.ToArray(), user);
            var counts = staged.Select(table => Merge(connection, table.Key, table.Value, id)).ToList();
            return new ImportCounts(counts.Sum(c => c.Added), counts.Sum(c => c.Corrected), counts.Sum(c => c.Unchanged));
        });

    private static Dictionary<InputTable, long> Stage(NpgsqlConnection connection, IEnumerable<InputRow> rows)
    {
        Dictionary<InputTable, long> staged = [];
        using var next = rows.GetEnumerator();
        for (var more = next.MoveNext(); more;)
        {
            var table = InputTable.All.First(t => t.Holds(next.Current));
            if (staged.TryAdd(table, 0))
                connection.Execute($"CREATE TEMP TABLE staged_{table.Name} ON COMMIT DROP AS SELECT {table.ColumnList} FROM market.{table.Name} LIMIT 0");

            using var copy = connection.BeginBinaryImport($"COPY staged_{table.Name} FROM STDIN (FORMAT BINARY)");
            for (; more && table.Holds(next.Current); more = next.MoveNext())
            {
                copy.StartRow();
                table.Write(copy, next.Current);
            }

            staged[table] += (long)copy.Complete();
        }

        return staged;
    }

    private static ImportCounts Merge(NpgsqlConnection connection, InputTable table, long rows, long importId)
    {
        var (columns, key, staged) = (table.ColumnList, table.KeyList, $"staged_{table.Name}");
        connection.Execute($"ANALYZE {staged}");
        var nearby = $"FROM market.{table.Name} WHERE {table.Key[0]} IN (SELECT {table.Key[0]} FROM {staged})";
        var (source, known) = (staged, 0L);
        if (connection.Scalar<bool>($"SELECT EXISTS (SELECT {nearby})"))
        {
            // EXCEPT and INTERSECT take two nulls as equal, as a key must.
            known = connection.Scalar<long>($"SELECT count(*) FROM (SELECT {key} FROM {staged} INTERSECT SELECT {key} {nearby}) k");
            source = $"(SELECT * FROM {staged} EXCEPT (SELECT DISTINCT ON ({key}) {columns} {nearby} ORDER BY {key}, id DESC)) changed";
        }

        long stored = connection.Execute($"INSERT INTO market.{table.Name} ({columns}, import_id) SELECT *, $1 FROM {source}", importId);
        return new ImportCounts(rows - known, stored - (rows - known), rows - stored);
    }
}
