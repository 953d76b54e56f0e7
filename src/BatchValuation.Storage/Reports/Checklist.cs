using BatchValuation.Analytics;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <param name="Findings">What stands against it; none if it has passed.</param>
internal sealed record Check(CheckKind Kind, string Title, List<string> Findings)
{
    public bool Passed => Findings.Count == 0;
}

/// <summary>All that should hold before a run is signed off. Each new warning that is no note fails one of the checks.</summary>
internal static class Checklist
{
    public static List<Check> Of(NpgsqlConnection connection, RunReport report)
    {
        var (run, fresh) = (report.Run, report.Warnings.FindAll(cause => cause.IsOpen));

        var uncovered = UncoveredMarkets(connection, run).Select(index => $"it does not cover the trades on {index}");
        var hasPnl = report.Totals.Exists(total => total.Profit is not null || total.TradesWithoutProfit > 0);
        var exercises = Of(CheckKind.Exercises, report.Warnings);
        return
        [
            new(
                CheckKind.Data,
                "Data arrived",
                [
                    .. uncovered,
                    .. MissingInputs(connection, run),
                    .. MissingConversion(report),
                    .. Of(CheckKind.Data, fresh),
                ]
            ),
            new(
                CheckKind.Valued,
                hasPnl ? "Every trade has its value and its P&L" : "Every trade has its value",
                [.. Unvalued(report)]
            ),
            new(CheckKind.UpToDate, "Nothing is outdated", [.. Outdated(connection, run)]),
            new(
                CheckKind.Carried,
                "Nothing is carried",
                [.. Some(run.CarriedTrades, "trade", "kept an earlier day's value")]
            ),
            // Only an event settles an exercise, so these count even when they are acknowledged.
            new(CheckKind.Exercises, "Exercises are confirmed", [.. exercises]),
            new(CheckKind.Controls, "Controls passed, or are acknowledged", [.. Of(CheckKind.Controls, fresh)]),
        ];
    }

    /// <summary>All that stands against a published run.</summary>
    public static List<string> Findings(NpgsqlConnection connection, long runId) =>
        [
            .. RunReport
                .Of(connection, RunReport.Find(connection, connection.PublishedRun(runId).Id)!)
                .Checks.SelectMany(check => check.Findings),
        ];

    private static IEnumerable<string> MissingInputs(NpgsqlConnection connection, RunInfo run) =>
        run.FailedTrades == 0
            ? []
            : connection
                .Values<string>(
                    """
                    SELECT root_cause FROM valuation.prices WHERE run_id = $1 AND failure_reason IN ($2, $3)
                    GROUP BY 1 ORDER BY count(*) DESC, 1
                    """,
                    run.RunId,
                    FailureReason.MissingQuotes.Name(),
                    FailureReason.MissingFixing.Name()
                )
                .OfType<string>();

    private static IEnumerable<string> Of(CheckKind check, IEnumerable<Cause> causes) =>
        causes
            .Where(cause => WarningCatalogue.Of(cause.Code).Check == check)
            .GroupBy(cause => cause.Code, (code, alike) => $"{alike.Sum(cause => cause.Count):N0} × {code}");

    private static string[] Some(long count, string noun, string what) =>
        count == 0 ? [] : [$"{count:N0} {noun}{(count == 1 ? "" : "s")} {what}"];

    private static string[] MissingConversion(RunReport report) =>
        report.Converted is { MonthToDate: null, Currency: var currency }
        && report.Periods.Exists(line => line.YearToDate is not null)
            ? [$"the month's P&L lacks an FX rate into {currency}"]
            : [];

    private static IEnumerable<string> Unvalued(RunReport report) =>
        [
            .. Some(report.Run.FailedTrades, "trade", "failed"),
            .. Some(report.Run.FailedCurves, "curve", "failed"),
            .. Some(report.Run.FailedSmiles, "smile", "failed"),
            .. report
                .Totals.GroupBy(total => total.Currency ?? "unknown")
                .SelectMany(books =>
                    Some(books.Sum(book => book.TradesWithoutProfit), $"{books.Key} trade", "without P&L")
                ),
        ];

    private static IEnumerable<string> Outdated(NpgsqlConnection connection, RunInfo run)
    {
        if (run.OutdatedReason is { } reason)
            yield return $"it is outdated, as {reason}";
        if (run.Label is null && OverviewReport.FirstOutdated(connection, run.Date) is { } first)
            yield return $"the official run for {first:O} is outdated";
    }

    // A schedule may name some markets only. The totals then lack the other markets' trades altogether.
    private static List<string?> UncoveredMarkets(NpgsqlConnection connection, RunInfo run) =>
        connection.FindRun(run.RunId) is not { Markets: { } covered, CalibrateOnly: false }
            ? []
            : connection.Values<string>(
                $"""
                SELECT DISTINCT index FROM {HeldTrades.On("$1", "index, \"end\"")} t
                WHERE is_live AND "end" >= $1 AND index <> ALL($2)
                    AND EXISTS (SELECT FROM market.trades WHERE index <> ALL($2))
                ORDER BY index
                """,
                run.Date,
                covered
            );
}
