using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Trades;

/// <summary>Resolves a trade's terms into schedules.</summary>
internal static class Products
{
    /// <exception cref="ValuationException">
    /// The terms make no product. Rows from plain SQL have not been through the importer.
    /// </exception>
    public static Product Resolve(Trade trade, RateIndex index)
    {
        foreach (var (column, cause) in TradeRules.Faults(trade))
            throw new ValuationException($"{column}: {cause}");

        var terms = new LegTerms(index, trade.Start, trade.End, trade.Notional, trade.NotionalStep)
        {
            Own = trade.HasOwnTerms() ? Own(trade) : OwnTerms.None,
        };
        var (strike, direction, expiry) = (trade.Strike ?? 0, trade.Direction ?? default, trade.Expiry ?? default);
        return trade.Type switch
        {
            TradeType.Swap => NewSwap(),
            TradeType.Swaption => NewSwaption(),
            TradeType.CancellableSwap => CancellableSwap.Of(NewSwaption()),
            TradeType.Fra => Fra.On(terms, direction, strike),
            TradeType.Cap => new CapFloor(terms, OptionType.Call, strike - trade.Spread),
            TradeType.Floor => new CapFloor(terms, OptionType.Put, strike - trade.Spread),
            TradeType.ZeroBond => Bond.Zero(terms),
            TradeType.FixedBond => Bond.Fixed(terms, strike),
            TradeType.FloatingBond => Bond.Floating(terms, trade.Spread),
            _ => throw new ValuationException($"no engine prices a {trade.Type.Name()}"),
        };

        Swap NewSwap() => new(terms, direction, strike, trade.Spread);

        Swaption NewSwaption() =>
            trade.NoticeDays is { } days ? OnItsDates().WithNotice(days, index.Calendar) : OnItsDates();

        Swaption OnItsDates() =>
            trade.ExerciseDates?.Dates() switch
            {
                null when expiry <= trade.Start => Swaption.From(
                    NewSwap(),
                    0,
                    expiry,
                    trade.Exercise,
                    trade.Settlement
                ),
                null => Swaption.On(NewSwap(), expiry, trade.Exercise, trade.Settlement),
                var dates when dates[0] == expiry => Swaption.OnDates(NewSwap(), trade.Start, dates, trade.Settlement),
                _ => throw new ValuationException($"exercise_dates: the first must be the expiry, {expiry:O}"),
            };
    }

    private static OwnTerms Own(Trade trade) =>
        new(
            new OwnLeg(
                trade.FixedTenor?.Months,
                trade.FixedDayCount,
                Boundaries(trade, trade.FixedDates),
                trade.FixedPayments?.Dates()
            ),
            new OwnLeg(
                trade.FloatingTenor?.Months,
                trade.FloatingDayCount,
                Boundaries(trade, trade.FloatingDates),
                trade.FloatingPayments?.Dates()
            ),
            trade.PaymentLag,
            trade.Notionals?.Changes() ?? []
        );

    private static DateOnly[]? Boundaries(Trade trade, DateList? list) =>
        list?.Dates() switch
        {
            null => null,
            [var first, .., var last] dates
                when OwnTerms.AreNear(first, trade.Start) && OwnTerms.AreNear(last, trade.End) => dates,
            _ => throw new ValuationException(
                $"a leg's dates must run from the start {trade.Start:O} to the end {trade.End:O}"
            ),
        };
}
