using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>One line of a split. An amount is null where it is not known, as without an FX rate.</summary>
internal sealed record PnlCause(string Name, double? Day, double? MonthToDate, double? YearToDate)
{
    /// <summary>It sums the lines above it.</summary>
    public bool IsTotal { get; init; }
}

/// <summary>One currency's P&amp;L by its causes, or that of all of them in the reporting currency.</summary>
internal sealed record PnlSplit(string Currency, bool Converted, List<PnlCause> Lines)
{
    private static readonly (string Name, Func<DayParts, double?> Amount)[] Causes =
    [
        ("Time", day => day.Time),
        ("Rates", day => day.Rates),
        ("Vol", day => day.Vol),
        ("Smile", day => day.Smile),
        ("New trades", day => day.NewTrades),
        ("Other events", day => day.OtherEvents),
        ("Unexplained", day => day.Unexplained),
    ];

    /// <summary>Over the same runs as <see cref="PeriodLine"/>. The converted one comes first.</summary>
    public static List<PnlSplit> Of(NpgsqlConnection connection, RunReport report)
    {
        var (days, date) = (Days(connection, report.Run), report.Run.Date);
        var currencies = report
            .Periods.Where(line => line is { Currency: not null, YearToDate: not null })
            .GroupBy(line => line.Currency!);
        List<PnlSplit> splits =
        [
            .. currencies.Select(lines =>
                Own(lines.Key, [.. lines], days.FindAll(day => day.Currency == lines.Key), date)
            ),
        ];
        var addsNothing = splits.Count == 0 || (splits is [var only] && only.Currency == report.Converted?.Currency);
        return report.Converted is { } total && !addsNothing
            ? [InReporting(total, report.Periods, days, date), .. splits]
            : splits;
    }

    private static PnlSplit Own(string currency, List<PeriodLine> lines, List<DayParts> days, DateOnly date)
    {
        var restated = lines.FindAll(line => line.IsRestatement());
        var total = Sum("P&L", lines) with { IsTotal = true };
        PnlCause[] restatement = restated.Count > 0 ? [Sum("Restated days", restated)] : [];
        return new(currency, false, [.. Parts(days, date, total, _ => 1), .. restatement, total]);

        static PnlCause Sum(string name, List<PeriodLine> lines) =>
            new(
                name,
                Known(lines, line => line.Day),
                Known(lines, line => line.MonthToDate),
                Known(lines, line => line.YearToDate)
            );
    }

    private static PnlSplit InReporting(ConvertedTotal all, List<PeriodLine> lines, List<DayParts> days, DateOnly date)
    {
        var total = new PnlCause(
            "P&L",
            all.Profit + all.FxEffect,
            all.MonthToDate + all.FxEffectMonthToDate,
            all.YearToDate + all.FxEffectYearToDate
        )
        {
            IsTotal = true,
        };
        var restated = lines.FindAll(line => line.IsRestatement());
        PnlCause[] restatement =
            restated.Count == 0
                ? []
                :
                [
                    new(
                        "Restated days",
                        Known(restated, line => line.ReportingDay),
                        Known(restated, line => line.ReportingMonthToDate),
                        Known(restated, line => line.ReportingYearToDate)
                    ),
                ];
        var fx = new PnlCause("FX effect", all.FxEffect, all.FxEffectMonthToDate, all.FxEffectYearToDate);
        return new(all.Currency, true, [.. Parts(days, date, total, day => day.FxRate), .. restatement, fx, total]);
    }

    private static double? Known(List<PeriodLine> lines, Func<PeriodLine, double?> amount) =>
        lines.Exists(line => amount(line) is not null) ? lines.Sum(amount) : null;

    // A span without a total has no parts either.
    private static IEnumerable<PnlCause> Parts(
        List<DayParts> days,
        DateOnly date,
        PnlCause total,
        Func<DayParts, double?> rate
    ) =>
        Causes.Select(cause =>
        {
            return new PnlCause(
                cause.Name,
                Since(date, total.Day),
                Since(date.AddDays(1 - date.Day), total.MonthToDate),
                Since(DateOnly.MinValue, total.YearToDate)
            );

            double? Since(DateOnly first, double? whole) =>
                whole is null ? null : days.Where(day => day.Date >= first).Sum(day => cause.Amount(day) * rate(day));
        });

    private static List<DayParts> Days(NpgsqlConnection connection, RunInfo run) =>
        connection.Query<DayParts>(
            $"""
            SELECT d.date, currency, max(fx_rate) AS fx_rate,
                {Sql.Sums("time", "rates", "vol", "smile", "new_trades", "other_events", "unexplained")}
            FROM (
                SELECT $1::bigint AS id, $2::date AS date
                UNION ALL (
                    SELECT DISTINCT ON (date) id, date FROM valuation.runs
                    WHERE date >= $3 AND date < $2 AND {RunStore.Published} AND NOT calibrate_only
                        AND (label = $4::text OR ($4 IS NULL AND official))
                    ORDER BY date, id DESC)) d
            JOIN valuation.totals t ON t.run_id = d.id GROUP BY d.date, currency
            """,
            run.RunId,
            run.Date,
            new DateOnly(run.Date.Year, 1, 1),
            run.Label
        );

    private sealed record DayParts(
        DateOnly Date,
        string? Currency,
        double? FxRate,
        double? Time,
        double? Rates,
        double? Vol,
        double? Smile,
        double? NewTrades,
        double? OtherEvents,
        double? Unexplained
    );
}
