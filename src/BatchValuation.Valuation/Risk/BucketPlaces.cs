using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Risk;

/// <summary>A day's buckets in the order of their numbers: all curve quotes, then each market's vols.</summary>
internal static class BucketPlaces
{
    public static List<BucketPlace> Of(DayMarkets markets) =>
        [.. OfCurves(markets), .. markets.All.SelectMany(market => OfVols(market, markets))];

    private static IEnumerable<BucketPlace> OfCurves(DayMarkets markets) =>
        from built in markets.Curves.Built
        from quote in built.Instruments
        let sharesTerm = built.Instruments.Count(other => other.Term == quote.Term) > 1
        select new BucketPlace(RiskMeasure.Dv01, built.Curve.Name, null, built.Curve.Today.YearsTo(quote.End))
        {
            Label = sharesTerm ? quote.Name : quote.Term.ToString(),
            Instrument = quote,
        };

    // Its nodes, its caps, and last the vol that an engine's settings give.
    private static IEnumerable<BucketPlace> OfVols(Market market, DayMarkets markets)
    {
        var settings = markets.Settings.Market(market.Rates.Index.Name);
        var index = settings.Index.Name;
        foreach (var node in market.Swaptions.OrNull?.Nodes ?? [])
        {
            yield return new BucketPlace(RiskMeasure.Vega, index, SmileKind.Swaption, node.Smile.Expiry.Years)
            {
                Label = $"{node.Smile.Expiry}x{node.Smile.Tenor}",
                Source = settings.SwaptionVolsFrom,
                Expiry = node.Smile.Expiry,
                Tenor = node.Smile.Tenor,
                AtmVol = node.AtmNormalVol ?? 0,
            };
        }

        foreach (var maturity in market.Caplets.OrNull?.Maturities ?? [])
        {
            yield return new BucketPlace(RiskMeasure.Vega, index, SmileKind.Caplet, maturity.Years)
            {
                Label = maturity.ToString(),
                Source = settings.CapVolsFrom,
                Expiry = maturity,
                AtmVol = NearestAtmVol(market.Caplets.Value.Cube, maturity),
            };
        }

        yield return new BucketPlace(RiskMeasure.Vega, index, null, 0) { Label = "engine" };
    }

    private static double NearestAtmVol(SabrCube caplets, Tenor maturity) =>
        caplets
            .Nodes.Where(node => node.AtmNormalVol is not null)
            .MinBy(node => Math.Abs(node.Smile.Expiry.Years - maturity.Years))
            ?.AtmNormalVol
        ?? 0;
}
