using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>Brings an import's rows into the database, and adds those that differ from what is there.</summary>
internal sealed class Staging(PendingImport import)
{
    private readonly NpgsqlConnection _connection = import.Connection;
    private readonly Dictionary<InputTable, HashSet<DateOnly>> _storedDates = [];
    private readonly HashSet<InputTable> _staged = [];

    /// <summary>The temporary table that holds a table's staged rows.</summary>
    public static string NameOf(InputTable table) => $"staged_{table.Name}";

    public static void Create(NpgsqlConnection connection, InputTable table, string name) =>
        connection.Execute(
            $"CREATE TEMP TABLE {name} ON COMMIT DROP AS SELECT {table.ColumnList} FROM market.{table.Name} LIMIT 0"
        );

    public bool Has(InputTable table) => _staged.Contains(table);

    // Quotes of dates that the table lacks correct nothing, so they go straight in, and the server works while we read.
    // From the first known date on, a table's rows are staged to be compared.
    public void Copy(IEnumerable<InputRow> rows)
    {
        using var next = rows.GetEnumerator();
        for (var more = next.MoveNext(); more; )
        {
            var table = InputTable.All.First(t => t.Holds(next.Current));
            var dates = _storedDates.TryGetValue(table, out var found)
                ? found
                : _storedDates[table] = StoredDates(table);
            var isDirect = !Has(table) && IsNew(table, next.Current, dates);
            if (!isDirect && _staged.Add(table))
                Create(_connection, table, NameOf(table));

            using var copy = new CopyWriter(
                _connection,
                isDirect ? $"market.{table.Name} ({table.ColumnList}, import_id)" : NameOf(table)
            );
            for (
                ;
                more && table.Holds(next.Current) && (!isDirect || IsNew(table, next.Current, dates));
                more = next.MoveNext()
            )
            {
                table.Write(copy, next.Current, isDirect ? import.Id : null);
            }

            var count = copy.Complete();
            if (isDirect)
                import.Counts += new ImportCounts(count, 0, 0);
        }
    }

    /// <summary>Takes out the staged rows whose keys have been stored again lately, other than from the drop folder.</summary>
    public void KeepNewerRows(TimeSpan age)
    {
        foreach (var table in InputTable.All.Where(Has))
        {
            var kept = _connection.Values<string>(
                $"""
                DELETE FROM {NameOf(table)} new WHERE {table.KeyOf("new")} IN (
                    SELECT {table.KeyOf("old")} FROM market.{table.Name} old
                    WHERE {Near(table, NameOf(table))} AND recorded_at > clock_timestamp() - $1::interval
                        AND NOT EXISTS (SELECT FROM valuation.dropped_files d WHERE d.import_id = old.import_id))
                RETURNING concat_ws(' ', {table.KeyList})
                """,
                age
            );
            if (kept.Count > 0)
            {
                import.Note(
                    "warning: these were stored in another way after the file arrived, and stay as they are: "
                        + $"{PendingImport.Some(kept)}"
                );
            }
        }
    }

    public void Merge()
    {
        foreach (var table in InputTable.All.Where(Has))
            import.Counts += Merge(table);
    }

    private static bool IsNew(InputTable table, InputRow row, HashSet<DateOnly> stored) =>
        table.Series is not null && !stored.Contains((DateOnly)table.Columns[0].Get(row)!);

    // One probe of the index for each date, however many rows it has.
    private HashSet<DateOnly> StoredDates(InputTable table) =>
        table.Series is null
            ? []
            :
            [
                .. _connection.Values<DateOnly>(
                    $"""
                    WITH RECURSIVE days AS (
                        SELECT min(date) AS day FROM market.{table.Name}
                        UNION ALL SELECT (SELECT min(date) FROM market.{table.Name} WHERE date > day) FROM days
                        WHERE day IS NOT NULL)
                    SELECT day FROM days WHERE day IS NOT NULL
                    """
                ),
            ];

    private ImportCounts Merge(InputTable table)
    {
        var (columns, key, staged) = (table.ColumnList, table.KeyList, NameOf(table));
        _connection.Execute($"ANALYZE {staged}");
        var rows = _connection.Scalar<long>($"SELECT count(*) FROM {staged}");
        var nearby = $"FROM market.{table.Name} WHERE {Near(table, staged)}";
        var (source, known) = (staged, 0L);
        if (_connection.Scalar<bool>($"SELECT EXISTS (SELECT {nearby})"))
        {
            // EXCEPT and INTERSECT take two nulls as equal, as a key must. A trade's new version counts as a
            // correction.
            var identity = table == InputTable.Trades ? "trade_id" : key;
            known = _connection.Scalar<long>(
                $"SELECT count(*) FROM (SELECT {identity} FROM {staged} INTERSECT ALL SELECT {identity} {nearby}) k"
            );
            var latest = $"SELECT DISTINCT ON ({key}) {columns} {nearby} ORDER BY {key}, id DESC";
            source = $"(SELECT * FROM {staged} EXCEPT ({latest})) changed";
        }

        long stored = _connection.Execute(
            $"INSERT INTO market.{table.Name} ({columns}, import_id) SELECT *, $1 FROM {source}",
            import.Id
        );
        return new ImportCounts(rows - known, stored - (rows - known), rows - stored);
    }

    /// <summary>A condition for the stored rows that may share a key with those of another table.</summary>
    /// <remarks>Dates are few, and as an array they find their rows in a long history by the index.</remarks>
    public static string Near(InputTable table, string other) =>
        table.IsDated
            ? $"date = ANY(ARRAY(SELECT DISTINCT date FROM {other}))"
            : $"trade_id IN (SELECT trade_id FROM {other})";
}
