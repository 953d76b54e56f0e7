using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;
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
    private const string IsSuperseded = """
        NOT official AND status <> 'running' AND EXISTS (
            SELECT FROM valuation.runs later
            WHERE later.date = r.date AND later.id > r.run_id AND later.label IS NOT DISTINCT FROM r.label)
        """;

    public List<PeriodLine> Periods { get; init; } = [];

    /// <summary>The date of the run that it is explained against.</summary>
    public DateOnly? PreviousDate { get; init; }

    /// <summary>What to know before signing it off; empty for a run without results.</summary>
    public List<Check> Checks { get; init; } = [];

    public List<PnlSplit> Splits { get; init; } = [];

    /// <summary>Null without a reporting currency.</summary>
    public ConvertedTotal? Converted => ConvertedTotal.Of(Totals, Periods);

    public static RunInfo? Find(NpgsqlConnection connection, long runId) =>
        connection.Query<RunInfo>("SELECT * FROM report.runs WHERE run_id = $1", runId).SingleOrDefault();

    /// <summary>The latest date first, and its newest run first.</summary>
    /// <param name="folded">Leaves out the runs that a later one of their date and label has superseded.</param>
    public static Paged<RunInfo> List(
        NpgsqlConnection connection,
        DateOnly? from,
        DateOnly? to,
        PageRequest page,
        bool folded = false
    )
    {
        var matching =
            "FROM report.runs r WHERE ($1::date IS NULL OR date >= $1) AND ($2::date IS NULL OR date <= $2)"
            + (folded ? $" AND NOT ({IsSuperseded})" : "");
        return page.Of(
            connection.Query<RunInfo>($"SELECT * {matching} ORDER BY date DESC, run_id DESC {page.Sql}", from, to),
            connection.Scalar<long>($"SELECT count(*) {matching}", from, to)
        );
    }

    /// <summary>A date for each superseded run among those of the dates.</summary>
    public static List<DateOnly> Superseded(NpgsqlConnection connection, DateOnly[] dates) =>
        connection.Values<DateOnly>($"SELECT date FROM report.runs r WHERE date = ANY($1) AND {IsSuperseded}", dates);

    public static RunReport Of(NpgsqlConnection connection, RunInfo run)
    {
        var report = Stored(connection, run);
        return run.HasResults
            ? report with
            {
                Checks = Checklist.Of(connection, report),
                Splits = PnlSplit.Of(connection, report),
            }
            : report;
    }

    /// <summary>How many notes each code has, the commonest first.</summary>
    public List<(string Code, long Count)> Notes() =>
        [
            .. Warnings
                .Where(cause => cause.Severity == Severity.Note)
                .GroupBy(cause => cause.Code, (code, alike) => (Code: code, Count: alike.Sum(cause => cause.Count)))
                .OrderByDescending(code => code.Count),
        ];

    /// <summary>Without its checklist and its splits.</summary>
    public static RunReport Stored(NpgsqlConnection connection, RunInfo run) =>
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
            run.FailedTrades == 0 ? [] : Cause.OfFailures(connection, run.RunId),
            Cause.OfWarnings(connection, run.RunId)
        )
        {
            Periods = PeriodLine.Of(connection, run.RunId),
            PreviousDate = run.PreviousRunId is { } previous ? connection.FindRun(previous)?.Date : null,
        };
}
