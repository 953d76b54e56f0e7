using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>That a file of the drop folder has been dealt with, so that it is not again if it cannot be moved.</summary>
/// <param name="Fingerprint">Null once the file has been moved aside: the same file may then be dropped anew.</param>
/// <param name="ImportId">Null for a file that was refused.</param>
internal sealed record DropReceipt(long Id, string? Fingerprint, long? ImportId, string[] Report)
{
    public static DropReceipt? Find(NpgsqlConnection connection, string fingerprint) =>
        connection
            .Query<DropReceipt>("SELECT * FROM valuation.dropped_files WHERE fingerprint = $1", fingerprint)
            .SingleOrDefault();

    public static DropReceipt Add(NpgsqlConnection connection, string fingerprint, long? importId, string[] report) =>
        connection
            .Query<DropReceipt>(
                "INSERT INTO valuation.dropped_files (fingerprint, import_id, report) VALUES ($1, $2, $3) RETURNING *",
                fingerprint,
                importId,
                report
            )
            .Single();

    public int MarkMoved(NpgsqlConnection connection) =>
        connection.Execute("UPDATE valuation.dropped_files SET fingerprint = NULL, report = '{}' WHERE id = $1", Id);
}
