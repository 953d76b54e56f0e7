using BatchValuation.Analytics;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>Lets a trade keep its last value on a day without its quotes. Bad quotes never do that.</summary>
internal static class StalePricePolicy
{
    /// <summary>
    /// Null if it must fail. A holiday that follows a priced day is the one case that needs no warning.
    /// </summary>
    public static (string Message, bool Warns)? Verdict(
        BookEntry entry,
        Failure failure,
        DateOnly today,
        ValuationSettings settings
    )
    {
        if (failure.Reason != FailureReason.MissingQuotes || entry.Prior is not { Booking: not null } prior)
            return null;

        var since = prior.Run.Date;
        var allowing = MarketsConcerned(entry.Trade, failure, settings).FindAll(m => m.MayCarry(since, today));
        if (allowing.Find(market => !market.Index.Calendar.IsBusinessDay(today)) is { Index: var closed })
        {
            var hasMissedDays = closed.Calendar.BusinessDaysBetween(since, today) > 0;
            return ($"carried from {since:O}, as {today:O} is a holiday of {closed.Name}", hasMissedDays);
        }

        return allowing.Count > 0 ? ($"carried from {since:O}, as {failure.RootCause}", Warns: true) : null;
    }

    // The trade's own market, and that of a basis swap's other leg if the missing curve is that leg's.
    private static List<MarketSettings> MarketsConcerned(Trade trade, Failure failure, ValuationSettings settings) =>
        [
            .. settings.Markets.Values.Where(market => market.Index.Name == trade.Index),
            .. settings.Markets.Values.Where(market =>
                market.Index.Name == trade.OtherIndex && market.ForwardCurve == failure.Subject
            ),
        ];
}
