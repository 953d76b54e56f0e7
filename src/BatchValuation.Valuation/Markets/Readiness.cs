using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Markets;

/// <summary>A kind of live trade in the book.</summary>
/// <param name="Started">Whether any such trade has begun to accrue.</param>
internal sealed record BookKind(string Index, TradeType Type, ExerciseStyle Exercise, string? Engine, bool Started);

/// <summary>Says what a scheduled run should still wait for.</summary>
internal static class Readiness
{
    public const string AnyQuote = "any curve or vol quote";

    /// <param name="named">The markets that the schedule names, which must have quotes even without trades.</param>
    public static List<string> Missing(
        MarketData data,
        ValuationSettings settings,
        IReadOnlyList<BookKind> book,
        IReadOnlyList<string> named
    )
    {
        // A market that is closed on the date publishes nothing to wait for.
        var markets = settings.Markets.Values.Where(market =>
            market.Index.Calendar.IsBusinessDay(data.Date)
            && (named.Contains(market.Index.Name) || book.Any(kind => kind.Index == market.Index.Name))
        );
        List<string> missing =
        [
            .. markets
                .SelectMany(market => Missing(data, settings, market, book))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        return missing.Count == 0 && data.Curves.Count + data.SwaptionVols.Count + data.CapVols.Count == 0
            ? [AnyQuote]
            : missing;
    }

    private static IEnumerable<string> Missing(
        MarketData data,
        ValuationSettings settings,
        MarketSettings market,
        IReadOnlyList<BookKind> book
    )
    {
        var index = market.Index.Name;
        var kinds = book.Where(kind => kind.Index == index).ToList();
        var swaptions = data.SwaptionVols.Where(q => q.Index == index).ToList();

        // Smiles with quoted forwards calibrate without a curve.
        if (kinds.Count > 0 || swaptions.Count == 0 || swaptions.TrueForAll(q => q.Forward is null))
        {
            var forecasts =
                kinds.Count == 0 || kinds.Exists(kind => kind.Type is not (TradeType.ZeroBond or TradeType.FixedBond));
            foreach (
                var curve in forecasts ? [market.DiscountCurve, market.ForwardCurve] : new[] { market.DiscountCurve }
            )
            {
                if (!data.Curves.Any(q => q.Curve == curve))
                    yield return $"curve {curve}";
            }
        }

        if (
            swaptions.Count == 0
            && kinds.Exists(kind => kind.Type is TradeType.Swaption or TradeType.CancellableSwap && UsesVols(kind))
        )
        {
            yield return $"{index} swaption vols";
        }
        if (
            !data.CapVols.Any(q => q.Index == index)
            && kinds.Exists(kind => kind.Type is TradeType.Cap or TradeType.Floor && UsesVols(kind))
        )
        {
            yield return $"{index} cap vols";
        }

        // Every running overnight coupon needs yesterday's fixing. An older gap will not fill by waiting.
        var yesterday = market.Index.Calendar.Advance(data.Date, -1);
        if (
            market.Index.IsOvernight
            && !data.Fixings.Any(f => f.Index == index && f.Date == yesterday)
            && kinds.Exists(kind => kind is { Started: true, Type: not (TradeType.ZeroBond or TradeType.FixedBond) })
        )
        {
            yield return $"the {index} fixing of {yesterday:O}";
        }

        bool UsesVols(BookKind kind) =>
            Outcome
                .Of(() => settings.Routing.EnginesFor(kind.Type, kind.Exercise, kind.Engine))
                .OrNull?.Any(e => e.Engine.UsesVolQuotes) == true;
    }
}
