using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>The counts are null for an import that an earlier release made.</summary>
internal sealed record ImportInfo(
    long ImportId,
    DateTimeOffset ImportedAt,
    string ImportedBy,
    string[] Sources,
    long? Added,
    long? Corrected,
    long? Unchanged,
    long? Withdrawn,
    DateOnly? SnapshotDate,
    long? Undoes,
    long? UndoneBy
)
{
    public string FileNames(int most) =>
        string.Join(", ", Sources.Take(most).Select(Path.GetFileName))
        + (Sources.Length > most ? $" and {Sources.Length - most:N0} more" : "");

    public string Remark() =>
        string.Join(
            "; ",
            new[]
            {
                SnapshotDate is { } date ? $"snapshot of {date:O}" : null,
                UndoneBy is { } id ? $"undone by import {id}" : null,
            }.OfType<string>()
        );
}

/// <summary>Imports, the newest first.</summary>
internal static class ImportList
{
    public const string Latest = $"{Query} LIMIT $1";

    private const string Query = """
        SELECT i.id AS import_id, imported_at, imported_by, sources, added, corrected, unchanged, withdrawn,
            snapshot_date,
            undoes, undone_by
        FROM market.imports i LEFT JOIN market.import_results r ON r.import_id = i.id
            LEFT JOIN (SELECT undoes AS id, max(import_id) AS undone_by FROM market.import_results
                GROUP BY 1) u USING (id)
        ORDER BY i.id DESC
        """;

    public static List<ImportInfo> Read(NpgsqlConnection connection, int limit) =>
        connection.Query<ImportInfo>(Latest, limit);

    public static List<ImportInfo> Read(NpgsqlConnection connection, long[] ids) =>
        connection.Query<ImportInfo>($"SELECT * FROM ({Query}) listed WHERE import_id = ANY($1)", ids);

    public static Paged<ImportInfo> Read(NpgsqlConnection connection, PageRequest page) =>
        page.Of(
            connection.Query<ImportInfo>($"{Query} {page.Sql}"),
            connection.Scalar<long>("SELECT count(*) FROM market.imports")
        );
}
