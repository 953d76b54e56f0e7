using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Var;

/// <summary>The chunks' parts added up, with the quantiles and the trades behind them.</summary>
internal sealed class VarTotals
{
    private readonly VarSettings _settings;

    public VarTotals(IReadOnlyCollection<VarPartRow> parts, VarSettings settings)
    {
        _settings = settings;
        var withTotals = parts.Concat(parts.Select(part => part with { Book = "" }));
        foreach (var book in withTotals.GroupBy(part => (part.Book, part.Currency, part.Converted)))
            Add([.. book]);
    }

    public List<VarRow> Var { get; } = [];

    public List<VarPnlRow> Pnl { get; } = [];

    public List<VarContributorRow> Contributors { get; } = [];

    // In decimals, as 100 * (1 - 0.99) is just over 1 in binary.
    private static int Rank(int days, double confidence) => (int)Math.Ceiling(days * (1 - (decimal)confidence));

    private static VarPnlRow Day(VarPartRow[] parts, int day)
    {
        var (first, failures) = (parts[0], parts.Sum(part => part.Failures[day]));
        double? pnl =
            failures > 0 || parts.All(part => part.IsEmpty())
                ? null
                : parts.Sum(part => part.Amounts[day]) / VarPartRow.Units;
        return new VarPnlRow(
            first.Book,
            first.Currency,
            first.Converted,
            DateOnly.FromDayNumber(first.DayNumbers[day]),
            pnl,
            failures
        );
    }

    private void Add(VarPartRow[] parts)
    {
        var (book, currency, converted) = (parts[0].Book, parts[0].Currency, parts[0].Converted);
        var days = parts[0].DayNumbers.Select((_, day) => Day(parts, day)).ToList();
        var worst = days.Where(day => day.Pnl is not null).OrderBy(day => day.Pnl).ToList();
        var (rank, tail) = (Rank(worst.Count, _settings.Confidence), Rank(worst.Count, _settings.ShortfallConfidence));
        Pnl.AddRange(days);
        Var.Add(
            new VarRow(
                book,
                currency,
                converted,
                worst.Count,
                0 - worst.Take(rank).LastOrDefault()?.Pnl,
                0 - worst.Take(tail).Average(day => day.Pnl),
                days.Count(day => day.FailedTrades > 0),
                parts.Sum(part => part.TradesLeftOut),
                worst.FirstOrDefault()?.ScenarioDate
            )
        );

        foreach (var (place, day) in worst.Take(Math.Max(rank, tail)).Index())
        {
            var scenario = days.IndexOf(day);
            var losers = parts
                .SelectMany(part => part.LosersOn(scenario))
                .OrderBy(loser => loser.Amount)
                .ThenBy(loser => loser.TradeId, StringComparer.Ordinal)
                .Take(VarPartRow.LosersKept);
            Contributors.AddRange(
                losers.Select(
                    (loser, i) =>
                        new VarContributorRow(
                            book,
                            currency,
                            converted,
                            day.ScenarioDate,
                            place + 1,
                            i + 1,
                            loser.TradeId,
                            loser.Amount / VarPartRow.Units
                        )
                )
            );
        }
    }
}
