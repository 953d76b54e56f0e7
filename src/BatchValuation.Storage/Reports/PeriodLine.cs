using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A book's profit up to a run, or what must be added to it because an earlier day was restated.</summary>
internal sealed record PeriodLine(
    string Book,
    string? Currency,
    double? Day,
    double? MonthToDate,
    double? YearToDate,
    string Line,
    string? Message,
    string? ReportingCurrency,
    double? ReportingDay,
    double? ReportingMonthToDate,
    double? ReportingYearToDate,
    double? FxEffectDay,
    double? FxEffectMonthToDate,
    double? FxEffectYearToDate
)
{
    public const string Order = "currency, book, line";

    public static List<PeriodLine> Of(NpgsqlConnection connection, long runId) =>
        connection.Query<PeriodLine>($"SELECT * FROM report.period_pnl WHERE run_id = $1 ORDER BY {Order}", runId);

    public bool IsRestatement() => Line == "restatement";
}
