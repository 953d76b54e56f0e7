using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A row of <c>report.warnings</c>.</summary>
internal record WarningLine(
    string Code,
    string Subject,
    string Message,
    string? AcknowledgedBy,
    DateTimeOffset? AcknowledgedAt,
    string? Acknowledgement,
    Severity Severity,
    double? Impact,
    string? Currency,
    int? Trades
)
{
    private const string Order =
        "ORDER BY severity, acknowledged_by IS NOT NULL, impact DESC NULLS FIRST, subject, message";

    /// <summary>The new checks first, and among them the largest.</summary>
    public static Paged<WarningLine> OfCode(NpgsqlConnection connection, long runId, string code, PageRequest page)
    {
        const string Matching = "FROM report.warnings WHERE run_id = $1 AND code = $2";
        return page.Of(
            connection.Query<WarningLine>($"SELECT * {Matching} {Order} {page.Sql}", runId, code),
            connection.Scalar<long>($"SELECT count(*) {Matching}", runId, code)
        );
    }

    /// <summary>The largest checks of each cause.</summary>
    public static List<CauseLine> LargestChecks(NpgsqlConnection connection, long runId, int most) =>
        connection.Query<CauseLine>(
            $"""
            SELECT * FROM (
                SELECT *, row_number() OVER (PARTITION BY code, acknowledged, finding {Order}) AS rank
                FROM {Cause.Grouped} WHERE severity = 'check') ranked
            WHERE rank <= $2 ORDER BY rank
            """,
            runId,
            most
        );
}

/// <summary>A check with what tells its cause.</summary>
internal sealed record CauseLine : WarningLine
{
    public CauseLine(WarningLine line)
        : base(line) { }

    public bool Acknowledged { get; init; }

    public string? Finding { get; init; }

    public bool IsOf(Cause cause) => (Code, Acknowledged, Finding) == (cause.Code, cause.Acknowledged, cause.Finding);
}
