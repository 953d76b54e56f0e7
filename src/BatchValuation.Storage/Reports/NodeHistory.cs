using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Reports;

internal sealed record NodeKey(string Index, SmileKind Kind, Tenor Expiry, Tenor Tenor);

internal sealed record NodePoint(
    DateOnly Date,
    long RunId,
    FitStatus Status,
    double? Forward,
    double? AtmNormalVol,
    double? Alpha,
    double? Beta,
    double? Rho,
    double? Nu,
    double? RmseBp
);

/// <summary>One node's fits over time: of the official runs, or of the latest what-if runs with a label.</summary>
internal static class NodeHistory
{
    private const string Runs = $"""
        SELECT DISTINCT ON (date) id, date FROM valuation.runs WHERE {RunStore.Published} AND (label = $1::text
            OR ($1 IS NULL AND official))
        """;

    public static List<NodePoint> Of(
        NpgsqlConnection connection,
        NodeKey node,
        string? label,
        DateOnly? from,
        DateOnly? to
    ) =>
        connection.Query<NodePoint>(
            $"""
            SELECT r.date, c.* FROM ({Runs} AND ($6::date IS NULL OR date >= $6) AND ($7::date IS NULL OR date <= $7)
                ORDER BY date, id DESC) r,
                LATERAL (SELECT * FROM valuation.calibrations WHERE run_id = r.id AND index = $2 AND kind = $3
                    AND expiry = $4 AND tenor = $5 LIMIT 1) c
            ORDER BY r.date
            """,
            label,
            node.Index,
            node.Kind.Name(),
            node.Expiry.ToString(),
            node.Tenor.ToString(),
            from,
            to
        );

    /// <summary>The nodes of the latest run that has any.</summary>
    public static List<NodeKey> Nodes(NpgsqlConnection connection, string? label) =>
        connection.Query<NodeKey>(
            $"SELECT * FROM valuation.calibrations WHERE run_id = (SELECT id FROM ({Runs} AND smiles > 0 "
                + $"ORDER BY date DESC, id DESC) r LIMIT 1) ORDER BY {ResultTable.Calibrations.Order}",
            label
        );

    public static List<string?> Labels(NpgsqlConnection connection) =>
        connection.Values<string>(
            $"SELECT DISTINCT label FROM valuation.runs WHERE label IS NOT NULL AND {RunStore.Published} ORDER BY 1"
        );
}
