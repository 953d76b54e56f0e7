using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>An import within its transaction, with what it has done so far.</summary>
internal sealed class PendingImport
{
    private const int MostNamed = 10;

    private readonly List<string> _notes = [];

    private PendingImport(NpgsqlConnection connection, long id) => (Connection, Id) = (connection, id);

    public NpgsqlConnection Connection { get; }

    public long Id { get; }

    public ImportCounts Counts { get; set; } = new(0, 0, 0);

    /// <summary>Imports take turns.</summary>
    public static PendingImport Begin(NpgsqlConnection connection, string[] sources, string user)
    {
        // The importer's rows are already in canonical form, which spares them the triggers that plain SQL goes
        // through.
        connection.Execute("SET LOCAL batchval.importing = 'on'; SET LOCAL work_mem = '128MB'; SET LOCAL jit = off");

        // On a table whose statistics are stale, a nested loop would scan all staged rows once for each stored one.
        connection.Execute("SET LOCAL enable_nestloop = off");
        connection.TransactionLock(LockKind.Import, 0);
        var id = connection.Scalar<long>(
            "INSERT INTO market.imports (sources, imported_by) VALUES ($1, $2) RETURNING id",
            sources,
            user
        );
        return new PendingImport(connection, id);
    }

    /// <summary>The first few, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string?> names) =>
        string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed:N0} more" : "");

    public void Note(string text) => _notes.Add(text);

    public void CountWithdrawn(long rows) => Counts += new ImportCounts(0, 0, 0) { Withdrawn = rows };

    public ImportResult Finish(DateOnly? snapshotDate, long? undoes)
    {
        Connection.Execute(
            """
            INSERT INTO market.import_results (import_id, added, corrected, unchanged, withdrawn, snapshot_date, undoes)
            VALUES ($1, $2, $3, $4, $5, $6, $7)
            """,
            Id,
            Counts.Added,
            Counts.Corrected,
            Counts.Unchanged,
            Counts.Withdrawn,
            snapshotDate,
            undoes
        );
        return new ImportResult(Id, Counts, _notes);
    }
}
