using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>The derivatives of an optional leg. Its replication is cheap and is differenced; surface and curves are passed backwards.</summary>
internal readonly struct OptionalLegRisk(Leg leg, VolSource source, Market market, VanillaRisk vanilla)
{
    private const double GammaStep = 1e-5;
    private const double LeastVega = 1e-200;

    public Greeks Add()
    {
        var (rates, gradient, sum) = (market.Rates, vanilla.Gradient, vanilla.Plain(new Greeks(0, 0)));
        foreach (var period in leg.Periods)
        {
            if (period.Payment <= rates.Today)
                continue;
            var point = OptionalPeriod.PointOf(leg, period, rates);
            if (point.Expiry > 0)
            {
                sum += Add(period, point);
                continue;
            }

            var (own, discount) = (leg, leg.Sign * rates.Discount(period.Payment));
            var byRate = discount * Slope(by => own.Interest(period, point.Forward + by), RateStep);
            gradient.AddFlow(period.Payment, discount * leg.Interest(period, point.Forward));
            leg.Coupon.AddRateSlopes(period, point.Forward, byRate, gradient);
            sum += vanilla.Plain(new Greeks(leg.Coupon.IsFixed(period, rates) ? 0 : byRate, 0));
        }

        return sum;
    }

    private Greeks Add(Period period, OptionPoint point)
    {
        var (own, on, vols) = (leg, market, source);
        var priced = OptionalPeriod.Of(leg, period, point, market, source, at =>
            vols is VolSource.Constant constant ? constant.Vol : vols.At(OptionalPeriod.SurfaceOf(own, on), at)
        );
        var (annuity, (expiry, _, forward, _)) = (leg.Sign * market.Rates.Annuity(period), point);
        var (byForward, gamma) = (
            Slope(by => At(by, 0), RateStep),
            (At(GammaStep, 0) - (2 * At(0, 0)) + At(-GammaStep, 0)) / (GammaStep * GammaStep)
        );
        var greeks = vanilla.Plain(new Greeks(byForward, gamma));
        var moved = priced.Replication.Hedges(forward + RateStep, priced.Slope);
        foreach (var (i, hedge) in priced.Replication.Hedges(forward, priced.Slope).Index())
        {
            // A vol reaches the surface as the price of an option, less that price at a fixed vol.
            var (vol, follows) = (priced.Vols[i], (moved[i].ReadAt - hedge.ReadAt) / RateStep);
            var flat = OptionSlopes.Of(hedge.Type, Vol.Normal(vol), forward, hedge.ReadAt, expiry);
            if (flat.ByVol < LeastVega)
                continue;
            var share =
                annuity
                * hedge.Weight
                * Slope(by => hedge.Value(forward, expiry, vol + by), RelativeStep * vol)
                / flat.ByVol;
            var read = vanilla.AddPoint(
                hedge.Type,
                point with
                {
                    Strike = hedge.ReadAt,
                },
                leg.Coupon is CmsCoupon,
                share
            );
            var alongSmile = follows * (read.ByStrike - (share * flat.ByStrike));
            byForward += read.ByForward - (share * flat.ByForward) + alongSmile;
            var flatGamma = double.Lerp(share * flat.Gamma, read.Greeks.Gamma ?? 0, follows);
            greeks += read.Greeks + vanilla.Plain(new Greeks(alongSmile - (share * flat.ByForward), -flatGamma));
        }

        vanilla.Gradient.AddFlow(period.Payment, At(0, 0));
        leg.Coupon.AddRateSlopes(period, forward, byForward, vanilla.Gradient);

        // The value is linear in the slope.
        (leg.Coupon as ConvexCoupon)?.AddTsrSlopeAdjoint(
            period,
            priced.Slope == 0 ? 0 : (At(0, priced.Slope) - At(0, 0)) / priced.Slope,
            vanilla.Gradient
        );
        return greeks;

        double At(double byRate, double bySlope) =>
            annuity * priced.Replication.Value(forward + byRate, priced.Slope + bySlope, expiry, priced.Vols);
    }
}
