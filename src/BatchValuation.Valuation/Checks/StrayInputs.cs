using BatchValuation.Analytics;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Checks;

/// <summary>Inputs that no trade or run took up.</summary>
internal static class StrayInputs
{
    public static WarningRow Of(TradeEvent stray) =>
        new(
            WarningCode.EventWithoutTrade,
            stray.TradeId,
            $"the {stray.Event.Name()} event of {stray.Date:O} names a trade that was never booked"
        );

    /// <param name="booking">The trade's latest; null if there is none.</param>
    /// <returns>Null where the other party agrees that nothing is left.</returns>
    public static WarningRow? Of(TradeMark mark, Booking? booking, ValuationSettings settings)
    {
        var ended = booking?.EndsOn() <= mark.Date ? booking!.EndsOn() : null;
        if (ended is not null && mark.Npv == 0)
            return null;

        var finding =
            booking is null ? "no trade has that id, so it is mistyped, withdrawn or not yet booked"
            : ended is not null ? $"it ended on {ended:O}, so they may not have booked that"
            : "it is booked for a later date, so its trade_date or valid_from may be wrong";
        return new WarningRow(
            WarningCode.MarkWithoutTrade,
            mark.TradeId,
            $"{mark.Source} marks it at {mark.Npv:N2}, but {finding}"
        )
        {
            Impact = Math.Abs(mark.Npv),
            Currency = booking is null ? null : settings.CurrencyOf(booking.Trade.Index),
        };
    }

    /// <summary>A warning for each business day that has quotes but no run. It concerns the markets open on that day.</summary>
    /// <param name="quotes">One of each curve and date since the previous run.</param>
    public static IEnumerable<WarningRow> SkippedDays(
        IEnumerable<CurveQuote> quotes,
        DateOnly today,
        ValuationSettings settings
    ) =>
        from day in quotes.GroupBy(quote => quote.Date, quote => quote.Curve).OrderBy(day => day.Key)
        let open = settings
            .Markets.Values.Where(market =>
                day.Contains(market.ForwardCurve) && market.Index.Calendar.IsBusinessDay(day.Key)
            )
            .Select(market => market.Index.Name)
            .ToHashSet()
        where open.Count > 0
        select new UnweighedWarning(
            WarningCode.DaySkipped,
            $"{day.Key:O}",
            $"{day.Key:O} has quotes but no run, so its P&L is in today's; run batchval backfill --from {day.Key:O} --to {today:O}",
            new BookDoubt(price => open.Contains(price.Index))
        );
}
