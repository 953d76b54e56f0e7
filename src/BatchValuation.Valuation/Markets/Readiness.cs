using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Markets;

/// <summary>A kind of live trade in the book.</summary>
/// <param name="Started">Whether any such trade has begun to accrue.</param>
internal sealed record BookKind(string Index, TradeType Type, ExerciseStyle Exercise, string? Engine, bool Started)
{
    public bool HasOptionalCoupons { get; init; }

    public bool IsCms { get; init; }

    public string? OtherIndex { get; init; }

    public string? DiscountCurve { get; init; }
}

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
        // The other leg of a basis swap needs what a swap on its index would.
        book =
        [
            .. book,
            .. book.Where(kind => kind.OtherIndex is not null)
                .Select(kind => new BookKind(kind.OtherIndex!, TradeType.Swap, default, null, kind.Started)),
        ];

        var markets = settings.Markets.Values.Where(market =>
            (named.Contains(market.Index.Name) || book.Any(kind => kind.Index == market.Index.Name))
            && market.Index.Calendar.IsBusinessDay(data.Date)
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
        var swaptions = data.SwaptionVols.Where(q => q.Index == market.SwaptionVolsFrom).ToList();

        // Smiles with quoted forwards calibrate without a curve.
        if (kinds.Count > 0 || swaptions.Count == 0 || swaptions.TrueForAll(q => q.Forward is null))
        {
            var forecasts =
                kinds.Count == 0 || kinds.Exists(kind => kind.Type is not (TradeType.ZeroBond or TradeType.FixedBond));
            string?[] curves =
            [
                market.DiscountCurve,
                forecasts ? market.ForwardCurve : null,
                .. kinds.Select(kind => kind.DiscountCurve),
            ];
            foreach (var curve in curves.OfType<string>())
            {
                if (!data.Curves.Any(q => q.Curve == curve))
                    yield return $"curve {curve}";
            }
        }

        if (
            swaptions.Count == 0
            && kinds.Exists(kind =>
                (kind.IsCms || kind.Type is TradeType.Swaption or TradeType.CancellableSwap) && UsesVols(kind)
            )
        )
        {
            yield return $"{market.SwaptionVolsFrom} swaption vols";
        }
        if (
            !data.CapVols.Any(q => q.Index == market.CapVolsFrom)
            && kinds.Exists(kind =>
                !kind.IsCms
                && (kind.HasOptionalCoupons || kind.Type is TradeType.Cap or TradeType.Floor)
                && UsesVols(kind)
            )
        )
        {
            yield return $"{market.CapVolsFrom} cap vols";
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
                .Of(() => settings.Routing.EnginesFor(kind.Type, kind.Exercise, kind.Engine, kind.HasOptionalCoupons))
                .OrNull?.Any(e => e.Engine.UsesVolQuotes) == true;
    }
}
