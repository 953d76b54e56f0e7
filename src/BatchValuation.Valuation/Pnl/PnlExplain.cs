using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pnl;

/// <summary>
/// Writes a trade's rows of P&amp;L, so that each book's profit is its change of value plus its cash.
/// </summary>
internal sealed class PnlExplain(EarlierRun previous, Pricers today)
{
    private readonly ConcurrentDictionary<long, Lazy<MarketSteps>> _steps = new();

    private ValuationSettings Settings => today.Markets.Settings;

    /// <summary>One row, or one for each side of a move between books or currencies.</summary>
    /// <param name="now">Null for a withdrawn trade, and for one whose terms or events fail.</param>
    /// <param name="npv">Its primary price today; null if that failed.</param>
    /// <param name="warnings">Receives the warnings, such as of cash that belongs to earlier days.</param>
    public PnlRow[] Explain(
        BookEntry entry,
        HoldingBuilder builder,
        Holding? now,
        double? npv,
        List<WarningRow> warnings
    )
    {
        if (entry.Prior is not { } prior || npv is not { } value)
            return [Row(entry.Trade, previous) with { Message = WhyNone(entry, npv) }];

        var old = prior.Booking?.Trade;
        if (
            old is not null
            && entry.IsInBook
            && Settings.CurrencyOf(old.Index) != Settings.CurrencyOf(entry.Trade.Index)
        )
        {
            var withdrawn = new BookEntry(null, prior, IsInBook: false) { Trade = old };
            var added = entry with { Prior = new PriorValuation(prior.Run, null, 0) };
            return [.. Explain(withdrawn, builder, null, 0, []), .. Explain(added, builder, now, value, [])];
        }

        var change = new TradeChange(today, builder, prior, entry.Booking, now);
        var row = Explained(
            Row(old is null || entry.IsInBook ? entry.Trade : old, prior.Run),
            entry,
            change,
            value,
            warnings
        );
        if (row.Cash is not null && change.RestatedCash() is var late && Math.Abs(late) >= 0.005)
        {
            warnings.Add(
                new WarningRow(
                    WarningCode.CashRestated,
                    row.TradeId,
                    $"its profit includes {late:N2} of premiums and amounts that were due by "
                        + $"{prior.Run.Date:O}; coupons and principal of those days change only when they are run "
                        + "again"
                )
                {
                    Impact = Math.Abs(late),
                }
            );
        }

        var hasMoved = old is not null && entry.IsInBook && old.Book != entry.Trade.Book;
        return hasMoved ? Moved(row, entry, change, value) : [row];
    }

    /// <summary>Nothing has happened to a carried trade yet: it all shows on the day that it is priced again.</summary>
    public PnlRow Carried(PriorValuation prior) =>
        With(Row(prior.Booking!.Trade, prior.Run), 0, default, (ChangeKind.Carried, "carried"));

    /// <summary>For a trade that has left the book, and whose terms or events fail.</summary>
    public PnlRow Unknown(BookEntry entry, Failure failure) =>
        Row(entry.Prior?.Booking?.Trade ?? entry.Trade, entry.Prior?.Run ?? previous) with
        {
            Total = -entry.Prior?.Npv,
            Message = $"its cash is not known: {failure}",
        };

    private static PnlRow With(PnlRow row, double total, PnlParts parts, (ChangeKind? Kind, string? Words) change) =>
        row with
        {
            Change = change.Kind,
            Message = change.Words,
            Total = total,
            Time = parts.Time,
            Rates = parts.Rates,
            Vol = parts.Vol,
            Smile = parts.Smile,
            Cash = parts.Cash + 0.0,
            TradeChanges = parts.TradeChanges + 0.0,
            Unexplained = total - parts.Sum,
            Profit = total - parts.Cash,
            Predicted = parts.Predicted?.Amount,
            PredictionGap = parts.Time + parts.Rates + parts.Vol + parts.Smile - parts.Predicted?.Amount,
        };

    // The old book keeps the day's market moves, and hands the trade over at its value.
    private static PnlRow[] Moved(PnlRow whole, BookEntry entry, TradeChange change, double npv)
    {
        var (old, now) = (entry.Prior!.Booking!.Trade, entry.Trade);
        var received = whole.Cash is not null && now.ValidFrom is { } from ? change.ReceivedAfter(from) : 0;
        var arrived = With(
            whole,
            npv,
            new PnlParts { Cash = -received, TradeChanges = npv + received },
            (ChangeKind.MovedIn, $"moved from {old.Book}")
        );
        var left = whole with
        {
            Change = ChangeKind.MovedOut,
            Book = old.Book,
            Counterparty = old.Counterparty,
            Total = -entry.Prior.Npv,
            Cash = whole.Cash + received,
            TradeChanges = (whole.TradeChanges ?? 0) - arrived.TradeChanges,
            Profit = whole.Profit - arrived.Profit,
            Message = whole.Time is null ? $"moved to {now.Book}; {whole.Message}" : $"moved to {now.Book}",
        };
        return [left, arrived];
    }

    private PnlRow Explained(PnlRow row, BookEntry entry, TradeChange change, double npv, List<WarningRow> warnings)
    {
        var total = npv - entry.Prior!.Npv;
        double? received = null;
        try
        {
            received = change.Received();
            var parts = change.Split(StepsFrom(entry.Prior.Run), npv, received.Value, entry.IsInBook);
            if (Settings.Controls.PredictionGap(entry.Prior.Booking?.Trade, parts, row.PreviousRunId) is { } warning)
                warnings.Add(warning);
            return With(row, total, parts, change.Describe(entry.IsInBook));
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var what = received is null ? "its cash is not known" : "it cannot be revalued in steps";
            return row with
            {
                Total = total,
                Cash = -received + 0.0,
                Unexplained = total + (received ?? 0),
                Profit = total + received,
                Message = $"{what}: {Failure.Of(e)}",
            };
        }
    }

    private string WhyNone(BookEntry entry, double? npv)
    {
        if (entry.Prior is null && !previous.Covers(entry.Trade.Index))
            return $"run {previous.RunId} did not cover {entry.Trade.Index}";

        return npv is null ? "it has no price today" : $"it has no price in run {previous.RunId}";
    }

    private MarketSteps StepsFrom(EarlierRun run) =>
        _steps
            .GetOrAdd(
                run.RunId,
                static (_, ends) => new(() => new MarketSteps(ends.run.Pricers, ends.today)),
                (run, today)
            )
            .Value;

    private PnlRow Row(Trade trade, EarlierRun since) =>
        new(trade.TradeId, trade.Book, Settings.CurrencyOf(trade.Index), since.RunId)
        {
            Counterparty = trade.Counterparty,
        };
}
