using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Host.Terminal;

/// <summary>What a user wants to know of a published run, on one screen.</summary>
internal static class RunSummary
{
    private const int MostCauses = 8;

    public static void Print(NpgsqlConnection connection, Run run)
    {
        Output.Line(
            $"{Output.Count(run.Trades, "trade")} ({run.FailedTrades:N0} failed), {Output.Count(run.Smiles, "smile")} "
                + $"({run.FailedSmiles:N0} failed), "
                + Output.Count(run.Warnings, "warning")
        );
        var report = RunReport.Of(connection, RunReport.Find(connection, run.Id)!);
        PrintTotals(report.Totals);
        PrintPeriods(report.Periods);
        PrintConverted(report);
        PrintVar(ResultTable.Var.Load(connection, run.Id, "book = ''"));
        PrintFits(ResultTable.Calibrations.Load(connection, run.Id, "rmse_bp IS NOT NULL"));
        PrintCauses("Failed prices", "prices", report.Failures);
        PrintCauses(
            "Warnings to check",
            "warnings",
            report
                .Warnings.FindAll(cause => cause.IsOpen)
                .ConvertAll(cause => cause with { Message = $"{cause.Code}: {cause.Message}" })
        );
        PrintFolded(report);
        if (run.Label is null)
            PrintChecks(report.Checks);

        if (run is { Official: false, Label: null } && connection.OfficialRun(run.Date) is { } official)
        {
            Output.Line(
                $"Run {official.Id} stays the official one for {run.Date:O}. To replace it: "
                    + $"batchval sign-off {run.Id} --replace"
            );
        }

        void PrintCauses(string title, string table, List<Cause> causes)
        {
            if (causes.Count == 0)
                return;
            Output.Line();
            Output.Line($"{title} (all of them: batchval export {table} --run {run.Id})");
            foreach (var cause in causes.Take(MostCauses))
                Print(cause);
            if (causes.Count > MostCauses)
                Output.Line($"  and {Output.Count(causes.Count - MostCauses, "other cause")}");
        }
    }

    private static void Print(Cause cause)
    {
        Output.Line($"  {cause.Subject}{(cause.Count > 1 ? $" and {cause.Count - 1:N0} more" : "")}: {cause.Message}");
        var trades = string.Join(
            ", ",
            cause.Trades.Select(trade => trade.Impact is null ? trade.TradeId : $"{trade.TradeId} ({trade.Impact:N0})")
        );
        string?[] details =
        [
            cause.Impact is null ? null : $"impact {cause.Impact:N0} {cause.Currency}",
            trades.Length == 0 ? null : $"most on {trades}",
        ];
        if (string.Join(", ", details.OfType<string>()) is { Length: > 0 } line)
            Output.Line($"    {line}");
    }

    private static void PrintFolded(RunReport report)
    {
        var known = report
            .Warnings.Where(cause => cause is { Acknowledged: true, Severity: Severity.Check })
            .Sum(cause => cause.Count);
        var notes = report.Notes().ConvertAll(code => $"{code.Count:N0} × {code.Code}");
        if (known + notes.Count > 0)
            Output.Line();
        if (known > 0)
            Output.Line($"Acknowledged earlier, and not listed: {Output.Count(known, "warning")}.");
        if (notes.Count > 0)
            Output.Line($"Notes, which hold nothing up: {string.Join(", ", notes)}");
    }

    private static void PrintTotals(List<TotalRow> totals)
    {
        if (totals.Count == 0)
            return;
        Output.Line();
        Output.Table(
            ["Currency", "Book", ">Trades", ">Failed", ">NPV", ">DV01", ">Vega", ">Profit"],
            totals
                .GroupBy(t => t.Currency)
                .SelectMany(books => books.Select(b => Row(b.Book, [b])).Append(Row("total", [.. books])))
        );
        if (totals.Exists(t => t.FailedTrades > 0))
            Output.Line("  The totals leave out the failed trades.");
        if (totals.Sum(t => t.CarriedTrades) is > 0 and var carried)
            Output.Line($"  {Output.Count(carried, "trade")} without quotes kept the last value, marked as carried.");
        if (
            totals.Exists(t => t.Dv01 is not null)
            && totals.Sum(t => t.TradesWithoutRisk - t.FailedTrades) is > 0 and var withoutRisk
        )
        {
            Output.Line($"  The risk totals also leave out {Output.Count(withoutRisk, "priced trade")}.");
        }
        if (totals.Sum(t => t.TradesWithoutProfit) is > 0 and var withoutProfit)
            Output.Line($"  The profit leaves out {Output.Count(withoutProfit, "trade")}; the pnl export says why.");

        static object?[] Row(string name, TotalRow[] books) =>
            [
                books[0].Currency,
                name,
                books.Sum(b => b.Trades),
                books.Sum(b => b.FailedTrades),
                Output.Money(Sum(books, b => b.Npv)),
                Output.Money(Sum(books, b => b.Dv01)),
                Output.Money(Sum(books, b => b.Vega)),
                Output.Money(Sum(books, b => b.Profit)),
            ];

        static double? Sum(TotalRow[] books, Func<TotalRow, double?> amount) =>
            books.Any(b => amount(b) is not null) ? books.Sum(amount) : null;
    }

    private static void PrintPeriods(List<PeriodLine> lines)
    {
        if (lines.TrueForAll(line => line.YearToDate is null))
            return;

        Output.Line();
        Output.Table(
            ["Currency", "P&L", ">Day", ">Month to date", ">Year to date"],
            lines.GroupBy(
                line => (line.Currency, line.Line),
                (key, books) =>
                    new object?[]
                    {
                        key.Currency,
                        key.Line,
                        Output.Money(books.Sum(b => b.Day)),
                        Output.Money(books.Sum(b => b.MonthToDate)),
                        Output.Money(books.Sum(b => b.YearToDate)),
                    }
            )
        );
        foreach (var message in lines.Select(line => line.Message).OfType<string>().Distinct().Take(MostCauses))
            Output.Line($"  {message}");
    }

    private static void PrintConverted(RunReport report)
    {
        if (report.Converted is not { } total)
            return;

        Output.Line();
        Output.Table(
            ["All in", ">NPV", ">Profit", ">FX effect", ">Month to date", ">FX effect", ">Year to date", ">FX effect"],
            [
                [total.Currency, .. total.Amounts().Select(amount => amount is null ? "-" : Output.Money(amount))],
            ]
        );
    }

    private static void PrintChecks(List<Check> checks)
    {
        Output.Line();
        Output.Line(
            checks.TrueForAll(check => check.Passed)
                ? "Every check before sign-off has passed."
                : "Open before sign-off"
        );
        foreach (var check in checks.Where(check => !check.Passed))
            Output.Line($"  {check.Title}? No: {string.Join("; ", check.Findings)}");
    }

    private static void PrintVar(List<VarRow> totals)
    {
        if (totals.Count == 0)
            return;

        Output.Line();
        Output.Table(
            ["Currency", ">Days", ">VaR", ">Expected shortfall"],
            totals.Select(total =>
                new object?[]
                {
                    total.Converted ? $"All in {total.Currency}" : total.Currency,
                    total.Days,
                    Output.Money(total.Var),
                    Output.Money(total.ExpectedShortfall),
                }
            )
        );
    }

    private static void PrintFits(List<CalibrationRow> fits)
    {
        if (fits.Count == 0)
            return;
        Output.Line();
        Output.Table(
            ["Index", "Kind", ">Smiles", ">Mean RMSE bp", ">Worst RMSE bp", "Worst at"],
            fits.GroupBy(f => (f.Index, f.Kind), (key, nodes) => (key, nodes, Worst: nodes.MaxBy(n => n.RmseBp)!))
                .Select(g =>
                    new object?[]
                    {
                        g.key.Index,
                        g.key.Kind.Name(),
                        g.nodes.Count(),
                        $"{g.nodes.Average(n => n.RmseBp):0.00}",
                        $"{g.Worst.RmseBp:0.00}",
                        $"{g.Worst.Expiry}x{g.Worst.Tenor}",
                    }
                )
        );
    }
}
