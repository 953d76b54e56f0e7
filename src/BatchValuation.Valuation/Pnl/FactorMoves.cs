using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Pnl;

/// <summary>
/// How far each of an earlier run's buckets has moved, in bp and by its number. NaN where today lacks the curve or the
/// vols.
/// </summary>
internal static class FactorMoves
{
    /// <param name="withEarlierVols">
    /// Today's curves under the earlier vol quotes, since DV01 holds the vol quotes fixed.
    /// </param>
    public static double[] Of(Pricers earlier, DayMarkets withEarlierVols, DayMarkets today)
    {
        var vols = DayMoves.From(DayLevels.Of(withEarlierVols), DayLevels.Of(today), today.Data.Date);
        var factors = BucketPlaces.Of(earlier.Markets).Where(place => place.Measure == RiskMeasure.Vega);
        IEnumerable<double> moves =
        [
            .. QuoteMoves(earlier.Markets, today),
            .. factors.Select(factor => VolMove(factor, vols)),
        ];
        return [.. moves.Select(move => move / RiskFactors.BasisPoint)];
    }

    // Today's quotes are for other dates, and may be for other contracts. So each earlier quote's move is implied from
    // the change of the curves, net of their roll.
    private static IEnumerable<double> QuoteMoves(DayMarkets earlier, DayMarkets today)
    {
        var curves = today.Curves.Built.ToDictionary(built => built.Curve.Name, built => built.Curve);
        var pillars = earlier.Curves.Built.ToDictionary(
            built => built.Curve,
            built => PillarMoves(built.Curve, curves.GetValueOrDefault(built.Curve.Name))
        );
        return from built in earlier.Curves.Built
            from instrument in built.Instruments
            let slopes = instrument.Slopes(built.Curve)
            select Move(built.Curve, slopes.ByPillar) + slopes.Others.Sum(other => Move(other.Curve, other.ByPillar));

        double Move(DiscountCurve curve, double[] slopes) =>
            slopes.Zip(pillars[curve], (slope, move) => slope * move).Sum();
    }

    private static double[] PillarMoves(DiscountCurve then, DiscountCurve? now) =>
        [
            .. then.Pillars.Select(pillar =>
                now is null ? double.NaN
                : pillar <= now.Today ? 0
                : now.LogDiscount(pillar) - (then.LogDiscount(pillar) - then.LogDiscount(now.Today))
            ),
        ];

    private static double VolMove(BucketPlace place, DayMoves moves) =>
        place.Kind switch
        {
            SmileKind.Swaption => moves.OfSwaption(place.Source, place.Expiry, place.Tenor),
            SmileKind.Caplet => moves.OfCap(place.Source, place.Expiry),
            _ => 0,
        } ?? double.NaN;
}
