using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A row of <c>report.attribution</c>: how well predicted P&amp;L has followed the full revaluation.</summary>
/// <param name="Days">How many of the last 250 official runs have a prediction.</param>
/// <param name="Zone">Of Basel's attribution test; null until there are 250.</param>
internal sealed record AttributionLine(
    string Book,
    string Currency,
    double Predicted,
    double PredictionGap,
    long Days,
    double? Spearman,
    double KolmogorovSmirnov,
    string? Zone
)
{
    public static List<AttributionLine> Of(NpgsqlConnection connection, long runId) =>
        connection.Query<AttributionLine>(
            $"SELECT * FROM report.attribution WHERE run_id = $1 ORDER BY {BacktestLine.Order}",
            runId
        );
}
