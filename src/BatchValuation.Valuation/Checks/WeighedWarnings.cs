using BatchValuation.Analytics;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Valuation.Checks;

/// <summary>The chunks' parts added up: each warning with its impact on the whole book, as a check or a note.</summary>
internal sealed class WeighedWarnings
{
    // Of the larger side, what may be left of a deal that another offsets.
    private const double LeftOfPackage = 0.05;

    public WeighedWarnings(IReadOnlyCollection<WarningPartRow> allParts)
    {
        var offsetting = Offsetting(allParts);
        var parts = allParts.Where(part => !offsetting.Contains(part)).ToList();
        var folded = parts
            .Where(part => part.FoldedFrom is not null)
            .GroupBy(part => (part.Batch, part.FoldedFrom))
            .Where(alike => alike.Count() >= alike.Key.FoldedFrom)
            .SelectMany(alike => alike)
            .ToHashSet();
        var messages = folded.GroupBy(part => part.Batch!).ToDictionary(batch => batch.Key, TakeOn);

        var warnings = parts.GroupBy(part =>
            folded.Contains(part)
                ? (part.Code, Subject: part.Batch!, Message: messages[part.Batch!])
                : (part.Code, part.Subject, part.Message)
        );
        foreach (var warning in warnings)
        {
            Add(
                warning.Key.Code,
                warning.Key.Subject,
                warning.Key.Message,
                [.. warning.Where(part => part.Trades > 0)]
            );
        }
    }

    public List<WarningRow> Warnings { get; } = [];

    public List<WarningTradeRow> Trades { get; } = [];

    /// <summary>So that a warning is stored even if no trade reads its subject.</summary>
    public static List<WarningPartRow> Unread(IEnumerable<WarningRow> warnings) =>
        [
            .. warnings
                .OfType<UnweighedWarning>()
                .Select(warning => new WarningPartRow(warning.Code, warning.Subject, warning.Message)),
        ];

    // A trade that is ended and booked anew, or an option that is replaced by its swap, is one fair deal.
    private static HashSet<WarningPartRow> Offsetting(IEnumerable<WarningPartRow> parts) =>
        [
            .. from part in parts
            where part.Terms is not null
            group part by part.Terms into alike
            where alike.Any(deal => deal.Batch is null) && alike.Any(deal => deal.Batch is not null)
            where alike.All(deal => deal.Profit is not null)
            where Math.Abs(alike.Sum(deal => deal.Profit!.Value)) <= LeftOfPackage * alike.Max(deal => deal.Impact)
            from deal in alike
            select deal,
        ];

    private static string TakeOn(IEnumerable<WarningPartRow> deals)
    {
        var amounts = deals
            .GroupBy(
                deal => deal.Currency,
                (currency, own) => (Currency: currency, Sum: own.Sum(deal => deal.Impact) / WarningPartRow.Units)
            )
            .OrderBy(amount => amount.Currency, StringComparer.Ordinal)
            .Select(amount => $"{amount.Sum:N0} {amount.Currency}");
        return $"{deals.Count():N0} of its new trades have a day-one P&L beyond Controls.DealBp, of {string.Join(" and ", amounts)} "
            + "without signs, as when a book is taken on without the premiums or prices paid for it";
    }

    // Nearly always one currency reads a subject. Of several, the one that weighs most is reported.
    private void Add(WarningCode code, string subject, string message, List<WarningPartRow> parts)
    {
        var heaviest = parts
            .GroupBy(
                part => part.Currency,
                (currency, own) =>
                    (
                        Currency: currency,
                        Known: own.All(part => part.Impact is not null) ? own.Sum(part => part.Impact!.Value) : 0,
                        IsWhole: own.All(part => part.Impact is not null),
                        own.First().Materiality
                    )
            )
            .OrderBy(sum => sum.IsWhole)
            .ThenByDescending(sum => sum.Known / Math.Max(sum.Materiality, 1))
            .ThenBy(sum => sum.Currency, StringComparer.Ordinal)
            .FirstOrDefault();
        var isRead = parts.Count > 0;
        double? impact =
            !isRead ? 0
            : heaviest.IsWhole ? heaviest.Known
            : null;
        var severity = code.Kind().SeverityOf(isRead, isSmall: impact < heaviest.Materiality);
        var isOfOneTrade = parts is [{ Terms: not null }];
        Warnings.Add(
            new WarningRow(code, subject, message)
            {
                Severity = severity,
                Impact = impact / WarningPartRow.Units,
                Currency = impact is null ? null : heaviest.Currency,
                Trades = isOfOneTrade ? null : parts.Sum(part => part.Trades),
            }
        );
        if (severity == Severity.Note || isOfOneTrade)
            return;

        var largest = parts
            .SelectMany(part =>
                part.TradeIds.Zip(part.Impacts, (id, units) => (Id: id, Units: units, part.Currency, part.Materiality))
            )
            .OrderByDescending(trade => trade.Units / Math.Max(trade.Materiality, 1))
            .ThenBy(trade => trade.Id, StringComparer.Ordinal)
            .Take(WarningPartRow.TradesKept);
        foreach (var (i, trade) in largest.Index())
        {
            double? own = impact is null ? null : trade.Units / WarningPartRow.Units;
            Trades.Add(
                new WarningTradeRow(code, subject, message, i + 1, trade.Id, own, own is null ? null : trade.Currency)
            );
        }
    }
}
