using BatchValuation.Valuation.Results;

namespace BatchValuation.Storage.Reports;

/// <summary>
/// All books in the reporting currency. A sum that lacks a rate is null, and never a part of the whole.
/// </summary>
internal sealed record ConvertedTotal(
    string Currency,
    double? Npv,
    double? Profit,
    double? FxEffect,
    double? MonthToDate,
    double? FxEffectMonthToDate,
    double? YearToDate,
    double? FxEffectYearToDate
)
{
    public static ConvertedTotal? Of(List<TotalRow> totals, List<PeriodLine> periods)
    {
        if (totals.Select(total => total.ReportingCurrency).OfType<string>().FirstOrDefault() is not { } currency)
            return null;
        var explained = periods.FindAll(line => line.YearToDate is not null);
        return new ConvertedTotal(
            currency,
            Whole(totals.FindAll(total => total.Npv is not null), total => total.ReportingNpv),
            Whole(explained, line => line.ReportingDay),
            Whole(explained, line => line.FxEffectDay),
            Whole(explained, line => line.ReportingMonthToDate),
            Whole(explained, line => line.FxEffectMonthToDate),
            Whole(explained, line => line.ReportingYearToDate),
            Whole(explained, line => line.FxEffectYearToDate)
        );
    }

    public double?[] Amounts() =>
        [Npv, Profit, FxEffect, MonthToDate, FxEffectMonthToDate, YearToDate, FxEffectYearToDate];

    private static double? Whole<T>(List<T> rows, Func<T, double?> amount) =>
        rows.Count > 0 && rows.TrueForAll(row => amount(row) is not null) ? rows.Sum(amount) : null;
}
