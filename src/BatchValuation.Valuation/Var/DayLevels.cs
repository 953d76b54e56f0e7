using BatchValuation.Analytics;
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

    public static Dictionary<Family, Dictionary<string, Level>> Of(DayMarkets markets) =>
        Of(markets.Screened, markets.Settings, markets.Curves);

    public static Dictionary<Family, Dictionary<string, Level>> Of(
        MarketData day,
        ValuationSettings settings,
        CurveSet? built = null
    )
    {
        // Only a Black vol, or a smile without an ATM quote, needs that day's curves.
        var curves = new Lazy<CurveSet>(() => built ?? new CurveSet(day with { IsScreened = true }, settings));
        IEnumerable<(Family Family, string Key, double Years, double Tenor, double? Value)> levels =
        [
            .. day
                .Curves.Where(q => q.End() > day.Date)
                .Select(q =>
                    (
                        Family.Of(q),
                        Key(q),
                        day.Date.YearsTo(q.End()),
                        0.0,
                        q.QuotedRate() ?? (-Math.Log(q.DiscountFactor!.Value) / day.Date.YearsTo(q.End())) as double?
                    )
                ),
            .. day
                .SwaptionVols.GroupBy(q => (Family: Family.Of(q), Key: Key(q.Expiry, q.Tenor), q.Expiry, q.Tenor))
                .Select(node =>
                    (
                        node.Key.Family,
                        node.Key.Key,
                        node.Key.Expiry.Years,
                        node.Key.Tenor.Years,
                        Atm([.. node], () => RatesOf(node.Key.Family))
                    )
                ),
            .. day.CapVols.Select(q =>
                (
                    Family.Of(q),
                    $"{q.Maturity} {q.Strike}",
                    q.Maturity.Years,
                    q.Strike is null ? 0.0 : 1,
                    NormalVol(q, () => RatesOf(Family.Of(q)))
                )
            ),
        ];
        return levels
            .Where(level => level.Value is not null)
            .GroupBy(level => level.Family)
            .ToDictionary(
                family => family.Key,
                family =>
                    family.ToDictionary(
                        level => level.Key,
                        level => new Level(level.Years, level.Tenor, level.Value!.Value)
                    )
            );

        Rates RatesOf(Family family) => curves.Value.Rates(settings.Market(family.Name));
    }

    private static double? Atm(List<SwaptionVol> node, Func<Rates> rates) =>
        node.Find(q => q is { Offset: 0, VolType: VolType.Normal })?.Vol
        ?? OrNull(() => SwaptionNode.Of(rates(), [.. node]).Smile.At(0, VolBasis.Normal));

    /// <summary>A cap's Black vol is converted as that of <see cref="MiddleCaplet"/>. Null where it cannot be.</summary>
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
}
