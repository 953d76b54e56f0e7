using BatchValuation.Analytics;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;

namespace BatchValuation.Valuation.Var;

/// <summary>
/// Adds one past day's changes to today's quotes. A Black vol's normal equivalent moves with the forward, and the past
/// change holds that already. So it is the normal vol, and never the Black one, that a scenario starts from.
/// </summary>
internal sealed class PastScenario(DayMoves moves) : QuoteShocks
{
    /// <exception cref="ValuationException">It takes a vol to zero or below.</exception>
    public DayMarkets Apply(DayMarkets today)
    {
        var data = today.Screened with { Curves = ShiftedCurves(today) };
        var curves = new CurveSet(data, today.Settings);
        var nodes = data.SwaptionVols.GroupBy(quote => (quote.Index, quote.Expiry, quote.Tenor));
        data = data with
        {
            SwaptionVols =
            [
                .. nodes.SelectMany(node =>
                    Moved(node, moves.OfSwaption(node.Key.Index, node.Key.Expiry, node.Key.Tenor) ?? 0, today)
                ),
            ],
            CapVols =
            [
                .. data.CapVols.Select(quote =>
                    Moved(quote, moves.OfCap(quote.Index, quote.Maturity) ?? 0, today, curves)
                ),
            ],
        };
        return new DayMarkets(data, today.Settings, curves);
    }

    protected override double RateShift(CurveQuote quote, DayMarkets markets) => moves.OfRate(quote);

    private static IEnumerable<SwaptionVol> Moved(IEnumerable<SwaptionVol> node, double shift, DayMarkets today) =>
        node.Select(quote =>
            NormalVol(quote, today) is { } normal
                ? quote with
                {
                    VolType = VolType.Normal,
                    Shift = null,
                    Vol = ShiftedVol(normal, shift),
                }
                : quote
        );

    private static double? NormalVol(SwaptionVol quote, DayMarkets today)
    {
        var vol = quote.VolType.Of(quote.Vol, quote.Shift);
        if (!vol.Basis.IsLognormal)
            return vol.Value;

        return
            OptionOf(today, quote) is var (expiry, _, forward, strike)
            && Math.Min(forward, strike) + vol.Basis.Shift > 0
            ? vol.In(VolBasis.Normal, forward, strike, expiry)
            : null;
    }

    // A flat Black vol has no exact normal equivalent. Converting back in the same way keeps a day without moves exact.
    private static CapVol Moved(CapVol quote, double shift, DayMarkets today, CurveSet curves)
    {
        if (DayLevels.NormalVol(quote, () => today[quote.Index].Rates) is not { } normal)
            return quote;

        var (moved, basis) = (Vol.Normal(ShiftedVol(normal, shift)), quote.VolType.Of(quote.Vol, quote.Shift).Basis);
        if (!basis.IsLognormal)
            return quote with { Vol = moved.Value };

        var (expiry, _, forward, strike) = DayLevels.MiddleCaplet(
            quote,
            curves.Rates(today.Settings.Market(quote.Index))
        );
        return quote with { Vol = moved.In(basis, forward, strike, expiry) };
    }
}
