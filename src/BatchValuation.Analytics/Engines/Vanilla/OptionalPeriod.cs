using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>A period whose rate has yet to fix, with the options that replicate its coupon and their vols.</summary>
internal sealed record OptionalPeriod(OptionPoint Point, double TsrSlope, Replication Replication, double[] Vols)
{
    // A smile says nothing of strikes that a rate cannot reach so soon. This is eight deviations at a vol of 100 bp.
    private const double Reach = 0.08;

    public double Value => Replication.Value(Point.Forward, TsrSlope, Point.Expiry, Vols);

    /// <summary>The ATM option on a period's rate. The expiry is zero once the rate is known.</summary>
    public static OptionPoint PointOf(Leg leg, in Period period, Rates rates)
    {
        var expiry = leg.Coupon switch
        {
            _ when leg.Coupon.IsFixed(period, rates) => 0,
            ConvexCoupon => rates.Today.YearsTo(period.Fixing),
            DailyCoupon daily => CapFloor.VarianceTime(rates.Index, daily.Observed(period), rates.Today),
            _ => CapFloor.VarianceTime(rates.Index, period, rates.Today),
        };
        var rate = leg.Coupon.Rate(period, rates);
        return new OptionPoint(
            expiry,
            (leg.Coupon as CmsCoupon)?.Tenor.Years ?? (rates.Index.Caplet.Months / 12.0),
            rate,
            rate
        );
    }

    public static IVolSurface SurfaceOf(Leg leg, Market market) =>
        leg.Coupon is CmsCoupon ? market.Swaptions.Value : market.Caplets.Value;

    /// <param name="volOf">Gives the vol at a strike.</param>
    public static OptionalPeriod Of(
        Leg leg,
        in Period period,
        OptionPoint point,
        Market market,
        VolSource source,
        Func<OptionPoint, Vol> volOf
    )
    {
        // The convexity of a rate in arrears comes from its ATM variance alone, so it integrates no smile.
        double? wing = leg.Coupon switch
        {
            CmsCoupon => Math.Min(market.CmsWing, Reach * Math.Sqrt(point.Expiry)),
            ConvexCoupon => 0,
            _ => null,
        };
        var floor = source is VolSource.Constant constant
            ? constant.LowestStrike
            : source.Floor(SurfaceOf(leg, market).Cube, point);
        var replication = new Replication(leg, point.Forward, wing, floor);
        var tsrSlope = (leg.Coupon as ConvexCoupon)?.TsrSlope(period, market.Rates) ?? 0;
        var vols = replication
            .Options(point.Forward, tsrSlope)
            .Select(option =>
                volOf(point with { Strike = option.ReadAt })
                    .In(VolBasis.Normal, point.Forward, option.ReadAt, point.Expiry)
            );
        return new OptionalPeriod(point, tsrSlope, replication, [.. vols]);
    }

    /// <summary>The value of an optional leg to the long side.</summary>
    public static double Npv(Leg leg, Market market, VolSource source, Func<OptionPoint, Vol> volOf)
    {
        var (rates, npv) = (market.Rates, 0.0);
        foreach (var period in leg.Periods.Where(period => period.Payment > rates.Today))
        {
            var point = PointOf(leg, period, rates);
            npv +=
                point.Expiry > 0
                    ? rates.Annuity(period) * Of(leg, period, point, market, source, volOf).Value
                    : leg.Interest(period, point.Forward) * rates.Discount(period.Payment);
        }

        return leg.Sign * npv;
    }
}
