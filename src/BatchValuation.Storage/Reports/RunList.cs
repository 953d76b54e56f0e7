using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Reports;

internal static class RunList
{
    /// <summary>The newest runs first.</summary>
    public static Table Read(NpgsqlConnection connection, DateOnly? from, DateOnly? to, int limit) =>
        Exports.Query(
            connection,
            "runs",
            """
            SELECT date, run_id, status, official, label, signed_by, trades, failed_trades, smiles, failed_smiles,
                warnings, created_at,
                   round(extract(epoch FROM finished_at - created_at), 2)::double precision AS seconds, message,
                outdated, outdated_reason, carried_trades, sign_off_comment, signed_outdated
            FROM report.runs WHERE ($1::date IS NULL OR date >= $1) AND ($2::date IS NULL OR date <= $2)
                ORDER BY run_id DESC LIMIT $3
            """,
            [from, to, limit]
        );
}
