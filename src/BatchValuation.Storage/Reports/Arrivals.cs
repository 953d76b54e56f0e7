using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>The rows in use of one curve, surface or series on one date.</summary>
/// <param name="Imports">Those that brought them; none for rows that came by SQL.</param>
internal sealed record Arrival(
    DateOnly Date,
    string Name,
    string Kind,
    long Rows,
    DateTimeOffset LastRecordedAt,
    long[] Imports
);

/// <summary>Which market data has come.</summary>
internal static class Arrivals
{
    private static readonly InputTable[] Sources = [.. InputTable.All.Where(table => table.Series is not null)];

    public static string Fixings => InputTable.Fixings.Series!.Kind;

    /// <summary>The last date with any of it; null for none.</summary>
    public static DateOnly? LastDate(NpgsqlConnection connection) =>
        connection.Scalar<DateOnly?>(
            $"SELECT greatest({string.Join(", ", Sources.Select(source => $"(SELECT max(date) FROM market.{source.Name})"))})"
        );

    public static List<Arrival> Between(NpgsqlConnection connection, DateOnly from, DateOnly to) =>
        connection.Query<Arrival>(
            $"{string.Join(" UNION ALL ", Sources.Select(Query))} ORDER BY name, kind, date",
            from,
            to
        );

    private static string Query(InputTable source) =>
        $"""
            SELECT date, {source.Series!.Column} AS name, '{source.Series.Kind}' AS kind, count(*) AS rows,
            max(recorded_at) AS last_recorded_at,
                array_remove(array_agg(DISTINCT import_id), NULL) AS imports
            FROM market.current_{source.Name} WHERE date BETWEEN $1 AND $2 GROUP BY 1, 2
            """;
}
