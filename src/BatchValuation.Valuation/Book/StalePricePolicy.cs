using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;

namespace BatchValuation.Valuation.Book;

/// <summary>Lets a trade keep its last value on a day without its quotes.</summary>
internal static class StalePricePolicy
{
    /// <summary>
    /// Null if it must fail. A holiday that follows a priced day is the one case that needs no warning.
    /// </summary>
    /// <param name="failure">Why it has no price.</param>
    public static (string Message, bool Warns)? Verdict(BookEntry entry, string failure, DayMarkets markets)
    {
        if (
            entry.Prior is not { Booking: not null } prior
            || markets.Settings.Markets.GetValueOrDefault(entry.Trade.Index) is not { } market
        )
        {
            return null;
        }
        if (AbsentQuotes.Behind(failure, market, markets[market.Index.Name].Rates) is not { } absence)
            return null;

        var (calendar, today, since) = (market.Index.Calendar, markets.Data.Date, prior.Run.Date);
        var missed = calendar.BusinessDaysBetween(since, today);
        var carried = $"carried from {since:O}";
        if (!calendar.IsBusinessDay(today))
            return ($"{carried}, as {today:O} is a holiday of {market.Index.Name}", Warns: missed > 0);

        return missed <= market.CarryDays ? ($"{carried}, as {absence}", Warns: true) : null;
    }
}
