using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Var;

/// <summary>One day's quotes as the levels whose changes make a scenario.</summary>
internal static class DayLevels
{
    public static string Key(CurveQuote quote) => $"{quote.Tenor} {quote.Instrument.Name()}";

    public static string Key(Tenor expiry, Tenor tenor) => $"{expiry}x{tenor}";

    public static Dictionary<QuoteFamily, Dictionary<string, Level>> Of(DayMarkets markets) =>
        Of(markets.Screened, markets.Settings, markets.Curves);

    public static Dictionary<QuoteFamily, Dictionary<string, Level>> Of(
        MarketData day,
        ValuationSettings settings,
        CurveSet? built = null
    )
    {
        // Only a Black vol, or a smile without an ATM quote, needs that day's curves.
        var curves = new Lazy<CurveSet>(() => built ?? new CurveSet(day with { IsScreened = true }, settings));
        IEnumerable<Named> levels =
        [
            .. day.Curves.Where(q => q.End() > day.Date).Select(q => new Named(QuoteFamily.Of(q), Key(q), Of(q))),
            .. day.SwaptionVols.GroupBy(q => (q.Index, q.Expiry, q.Tenor)).Select(node => OfNode([.. node])),
            .. day.CapVols.Select(OfCap),
        ];

        return levels
            .Where(named => named.Level is not null)
            .GroupBy(named => named.Family)
            .ToDictionary(
                family => family.Key,
                family => family.ToDictionary(named => named.Key, named => named.Level!.Value)
            );

        Named OfNode(List<SwaptionVol> node)
        {
            var (family, expiry, tenor) = (QuoteFamily.Of(node[0]), node[0].Expiry, node[0].Tenor);
            return new(
                family,
                Key(expiry, tenor),
                Atm(node, () => RatesOf(family)) is { } vol ? new Level(expiry.Years, tenor.Years, vol) : null
            );
        }

        Named OfCap(CapVol quote) =>
            new(
                QuoteFamily.Of(quote),
                $"{quote.Maturity} {quote.Strike}",
                NormalVol(quote, () => RatesOf(QuoteFamily.Of(quote))) is { } vol
                    ? new Level(quote.Maturity.Years, quote.Strike is null ? 0 : 1, vol)
                    : null
            );

        Rates RatesOf(QuoteFamily family) => curves.Value.Rates(settings.Market(family.Name));
    }

    private static Level Of(CurveQuote quote)
    {
        var isDatedPoint =
            quote is { Tenor.Date: not null, Instrument: CurveInstrumentType.Zero or CurveInstrumentType.Discount };
        return new Level(quote.Date.YearsTo(quote.End()), 0, quote.AsRate())
        {
            DatedPoint = isDatedPoint ? quote.Instrument : null,
        };
    }

    private static double? Atm(List<SwaptionVol> node, Func<Rates> rates) =>
        node.Find(q => q is { Offset: 0, VolType: VolType.Normal })?.Vol
        ?? OrNull(() => SwaptionNode.Of(rates(), [.. node]).Smile.At(0, VolBasis.Normal));

    /// <summary>
    /// A cap's Black vol is converted as that of <see cref="MiddleCaplet"/>. Null where it cannot be.
    /// </summary>
    public static double? NormalVol(CapVol quote, Func<Rates> rates) =>
        quote.VolType == VolType.Normal
            ? quote.Vol
            : OrNull(() =>
            {
                var (expiry, _, forward, strike) = MiddleCaplet(quote, rates());
                return quote.VolType.Of(quote.Vol, quote.Shift).In(VolBasis.Normal, forward, strike, expiry);
            });

    public static OptionPoint MiddleCaplet(CapVol quote, Rates rates)
    {
        var (curve, middle) = (rates.ForwardCurve.Value, quote.Maturity.Years / 2);
        var forward = 2 * (Math.Exp(curve.LogDiscount(middle) - curve.LogDiscount(middle + 0.5)) - 1);
        return new OptionPoint(middle, 0.5, forward, quote.Strike ?? forward);
    }

    private static double? OrNull(Func<double> level) =>
        Outcome.Of(() => new[] { level() }).OrNull is [var value] && double.IsFinite(value) ? value : null;

    private sealed record Named(QuoteFamily Family, string Key, Level? Level);
}
