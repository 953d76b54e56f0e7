using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Book;

/// <summary>Resolves a trade's terms into schedules.</summary>
internal static class Products
{
    /// <exception cref="ValuationException">The terms make no product. Rows from plain SQL have not been through the importer.</exception>
    public static Product Resolve(Trade trade, RateIndex index)
    {
        foreach (var (column, cause) in TradeRules.Faults(trade))
            throw new ValuationException($"{column}: {cause}");

        var terms = new LegTerms(index, trade.Start, trade.End, trade.Notional, trade.NotionalStep);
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

        Swaption NewSwaption() => expiry <= trade.Start
            ? Swaption.From(NewSwap(), 0, expiry, trade.Exercise, trade.Settlement)
            : Swaption.On(NewSwap(), expiry, trade.Exercise, trade.Settlement);
    }
}
