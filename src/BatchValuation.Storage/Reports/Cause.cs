using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A trade that a cause bears on.</summary>
internal sealed record CauseTrade(string TradeId, double? Impact, string? Currency);

/// <summary>Failures or warnings with one cause, and the largest of them.</summary>
internal sealed record Cause(string Code, long Count, string Subject, string Message)
{
    private static readonly string OwnCauses = string.Join("', '", WarningCatalogue.Codes(kind => kind.IsOwnCause));

    /// <summary>
    /// Run <c>$1</c>'s warnings with what they are grouped by. Those about single trades share their cause with all of
    /// their code, but each bad deal is its own. Checks about the market need the same finding. Where there are very
    /// many, the feed is the cause.
    /// </summary>
    public static readonly string Grouped = $"""
        (SELECT *, acknowledged_by IS NOT NULL AS acknowledged, CASE
            WHEN trades IS NULL AND code IN ('{OwnCauses}')
                AND count(*) OVER (PARTITION BY code, acknowledged_by IS NULL) <= 10 THEN subject
            WHEN trades IS NULL OR severity = 'note' THEN NULL
            WHEN count(*) OVER (PARTITION BY code, severity, acknowledged_by IS NULL, trades IS NULL) > 3 THEN ''
            ELSE message END AS finding
         FROM report.warnings WHERE run_id = $1) w
        """;

    private const string Largest = "ORDER BY impact DESC NULLS LAST, subject, message";
    private const int TradesShown = 5;

    private readonly List<CauseTrade>? _largest;

    /// <summary>Someone has looked at these, and said why they are acceptable.</summary>
    public bool Acknowledged { get; init; }

    /// <summary>The comment on the largest.</summary>
    public string? Acknowledgement { get; init; }

    public Severity Severity { get; init; }

    /// <summary>Of all of them; null if one has no estimate, or their currencies differ.</summary>
    public double? Impact { get; init; }

    public string? Currency { get; init; }

    /// <summary>For checks about the market: what they say, or nothing if that differs. For a deal: its trade.</summary>
    public string? Finding { get; init; }

    /// <summary>The trades that it bears on most, unless it is about one trade.</summary>
    public IReadOnlyList<CauseTrade> Trades => _largest ?? [];

    /// <summary>It holds up the checklist.</summary>
    public bool IsOpen => Severity == Severity.Check && !Acknowledged;

    private Cause(Cause cause, List<CauseTrade> largest)
        : this(cause) => _largest = largest;

    public static List<Cause> OfFailures(NpgsqlConnection connection, long runId) =>
        connection.Query<Cause>(
            """
            SELECT 'failed' AS code, count(DISTINCT trade_id), min(trade_id) AS subject,
                (min(ARRAY[trade_id, message]))[2] AS message, false AS acknowledged, NULL::text AS acknowledgement,
                'check' AS severity, NULL::float8 AS impact, NULL::text AS currency, NULL::text AS finding
            FROM report.prices WHERE run_id = $1 AND status = 'failed'
            GROUP BY coalesce(root_cause, message) ORDER BY 2 DESC, 3
            """,
            runId
        );

    /// <summary>The new checks first: failures, then those without an estimate, then the largest.</summary>
    public static List<Cause> OfWarnings(NpgsqlConnection connection, long runId)
    {
        var causes = connection.Query<Cause>(
            $"""
            SELECT * FROM (
                SELECT code, finding, severity, acknowledged, count(*), (array_agg(subject {Largest}))[1] AS subject,
                    (array_agg(message {Largest}))[1] AS message, (array_agg(acknowledgement {Largest}))[1] AS acknowledgement,
                    CASE WHEN count(impact) = count(*) AND count(DISTINCT currency) = 1 THEN {Sql.Sum(
                "impact"
            )} END AS impact,
                    CASE WHEN count(DISTINCT currency) = 1 THEN min(currency) END AS currency
                FROM {Grouped} GROUP BY code, finding, severity, acknowledged) causes
            ORDER BY severity, acknowledged, code = ANY($2) DESC, severity = 'check' AND impact IS NULL DESC,
                impact DESC NULLS LAST, count DESC, code, subject
            """,
            runId,
            WarningCatalogue.Codes(kind => kind.Weight == Weight.Failure)
        );
        var trades = causes.Exists(cause => cause.IsOpen) ? LargestTrades(connection, runId) : [];
        return causes.ConvertAll(cause =>
            !cause.IsOpen || cause is { Count: 1, Finding: null } || cause.Finding == cause.Subject
                ? cause
                : new Cause(
                    cause,
                    [
                        .. from t in trades
                        where (t.Code, t.Finding) == (cause.Code, cause.Finding)
                        select new CauseTrade(t.TradeId, t.Impact, t.Currency),
                    ]
                )
        );
    }

    private static List<RankedTrade> LargestTrades(NpgsqlConnection connection, long runId) =>
        connection.Query<RankedTrade>(
            $"""
            SELECT * FROM (
                SELECT code, finding, trade_id, {Sql.Sum("impact")} AS impact, min(currency) AS currency,
                    row_number() OVER (PARTITION BY code, finding ORDER BY sum(impact) DESC NULLS LAST, trade_id) AS rank
                FROM (
                    SELECT w.code, finding, coalesce(t.trade_id, w.subject) AS trade_id,
                        CASE WHEN finding IS NULL THEN w.impact ELSE t.impact END AS impact, coalesce(t.currency, w.currency) AS currency
                    FROM {Grouped}
                    LEFT JOIN (SELECT * FROM report.warning_trades WHERE run_id = $1) t USING (code, subject, message)
                    WHERE severity = 'check' AND NOT acknowledged AND (t.trade_id IS NOT NULL OR w.code = ANY($2))) trades
                GROUP BY code, finding, trade_id) ranked
            WHERE rank <= {TradesShown} ORDER BY rank
            """,
            runId,
            WarningCatalogue.Codes(kind => kind.About == SubjectKind.Trade)
        );

    private sealed record RankedTrade(string Code, string? Finding, string TradeId, double? Impact, string? Currency);
}
