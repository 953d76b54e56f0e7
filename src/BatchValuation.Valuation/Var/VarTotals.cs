using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Var;

/// <summary>Adds the chunks' parts up, and takes the quantiles.</summary>
internal static class VarTotals
{
    public static (List<VarRow> Var, List<VarPnlRow> Pnl) Of(
        IReadOnlyCollection<VarPartRow> parts,
        VarSettings settings
    )
    {
        (List<VarRow> Var, List<VarPnlRow> Pnl) totals = ([], []);
        foreach (
            var group in parts
                .Concat(parts.Select(part => part with { Book = "" }))
                .GroupBy(part => (part.Book, part.Currency, part.Converted))
        )
        {
            var (book, currency, converted) = group.Key;
            var days = group
                .First()
                .DayNumbers.Select(DateOnly.FromDayNumber)
                .Select(
                    (date, i) =>
                        group.Sum(part => part.Failures[i]) is var failures and > 0
                            ? new VarPnlRow(book, currency, converted, date, null, failures)
                            : new VarPnlRow(
                                book,
                                currency,
                                converted,
                                date,
                                group.Sum(part => part.Amounts[i]) / VarPartRow.Units,
                                0
                            )
                )
                .ToList();
            var worst = days.Where(day => day.Pnl is not null).OrderBy(day => day.Pnl).ToList();
            totals.Pnl.AddRange(days);
            totals.Var.Add(
                new VarRow(
                    book,
                    currency,
                    converted,
                    worst.Count,
                    0 - Tail(settings.Confidence).LastOrDefault()?.Pnl,
                    0 - Tail(settings.ShortfallConfidence).Average(day => day.Pnl),
                    days.Count - worst.Count,
                    group.Sum(part => part.TradesLeftOut),
                    worst.FirstOrDefault()?.ScenarioDate
                )
            );

            // In decimals, as 100 * (1 - 0.99) is just over 1 in binary.
            IEnumerable<VarPnlRow> Tail(double confidence) =>
                worst.Take((int)Math.Ceiling(worst.Count * (1 - (decimal)confidence)));
        }
        return totals;
    }
}
