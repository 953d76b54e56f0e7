using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A run as <c>report.runs</c> shows it.</summary>
internal sealed record RunInfo(
    long RunId,
    DateOnly Date,
    RunStatus Status,
    bool Official,
    string? Label,
    int Trades,
    int FailedTrades,
    int Smiles,
    int FailedSmiles,
    int FailedCurves,
    int Warnings,
    DateTimeOffset CreatedAt,
    DateTimeOffset? FinishedAt,
    string? SignedBy,
    DateTimeOffset? SignedAt,
    string? Message,
    string Version,
    long? PreviousRunId
)
{
    public int CarriedTrades { get; init; }

    /// <summary>Its inputs, or the run that it is explained against, have changed since.</summary>
    public bool Outdated { get; init; }

    public string? OutdatedReason { get; init; }

    public string? SignOffComment { get; init; }

    /// <summary>It was outdated already when it was signed off.</summary>
    public bool? SignedOutdated { get; init; }

    public bool HasResults => Status is RunStatus.Finished or RunStatus.Partial;
}

/// <summary>Failures or warnings with one cause, and the first of them.</summary>
internal sealed record Cause(string Code, long Count, string Subject, string Message);

/// <summary>Progress, and the seconds that all chunks together spent on each stage.</summary>
internal sealed record Stages(
    long Chunks,
    long ChunksDone,
    long Workers,
    long Retries,
    double? Load,
    double? Calibrate,
    double? Price,
    double? Store
);

internal sealed record RunReport(
    RunInfo Run,
    Stages Stages,
    List<TotalRow> Totals,
    List<Cause> Failures,
    List<Cause> Warnings
)
{
    public List<PeriodLine> Periods { get; init; } = [];

    /// <summary>Null without a reporting currency.</summary>
    public ConvertedTotal? Converted => ConvertedTotal.Of(Totals, Periods);

    public static RunInfo? Find(NpgsqlConnection connection, long runId) =>
        connection.Query<RunInfo>("SELECT * FROM report.runs WHERE run_id = $1", runId).SingleOrDefault();

    /// <summary>The latest date first, and its newest run first.</summary>
    public static Paged<RunInfo> List(NpgsqlConnection connection, DateOnly? from, DateOnly? to, PageRequest page)
    {
        const string Matching =
            "FROM report.runs WHERE ($1::date IS NULL OR date >= $1) AND ($2::date IS NULL OR date <= $2)";
        return page.Of(
            connection.Query<RunInfo>($"SELECT * {Matching} ORDER BY date DESC, run_id DESC {page.Sql}", from, to),
            connection.Scalar<long>($"SELECT count(*) {Matching}", from, to)
        );
    }

    public static RunReport Of(NpgsqlConnection connection, RunInfo run) =>
        new(
            run,
            connection
                .Query<Stages>(
                    """
                    SELECT count(*) AS chunks, count(worker) AS chunks_done, count(DISTINCT worker) AS workers,
                        coalesce(sum(greatest(attempts - 1, 0)), 0) AS retries,
                        sum(load_seconds) AS load, sum(calibrate_seconds) AS calibrate, sum(price_seconds) AS price,
                            sum(store_seconds) AS store
                    FROM valuation.chunks WHERE run_id = $1
                    """,
                    run.RunId
                )
                .Single(),
            ResultTable.Totals.Load(connection, run.RunId),
            run.FailedTrades == 0
                ? []
                : connection.Query<Cause>(
                    """
                    SELECT 'failed' AS code, count(DISTINCT trade_id), min(trade_id) AS subject, message
                        FROM report.prices
                    WHERE run_id = $1 AND status = 'failed' GROUP BY message ORDER BY 2 DESC, 3
                    """,
                    run.RunId
                ),
            connection.Query<Cause>(
                """
                SELECT g.code, g.count, g.subject, min(w.message) AS message
                FROM (SELECT code, count(*), min(subject) AS subject FROM report.warnings WHERE run_id = $1
                    GROUP BY code) g
                JOIN report.warnings w ON w.run_id = $1 AND w.code = g.code AND w.subject = g.subject
                GROUP BY g.code, g.count, g.subject ORDER BY g.code LIKE '%-failed' DESC, g.count DESC, g.code
                """,
                run.RunId
            )
        )
        {
            Periods = PeriodLine.Of(connection, run.RunId),
        };

    public static Paged<WarningRow> WarningsOf(NpgsqlConnection connection, long runId, string? code, PageRequest page)
    {
        const string Matching = "FROM report.warnings WHERE run_id = $1 AND ($2::text IS NULL OR code = $2)";
        return page.Of(
            connection.Query<WarningRow>(
                $"SELECT * {Matching} ORDER BY code, subject, message {page.Sql}",
                runId,
                code
            ),
            connection.Scalar<long>($"SELECT count(*) {Matching}", runId, code)
        );
    }
}
