using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>
/// The derivatives of an optional leg. The replication is cheap and is differenced; surface and curves go by their
/// adjoints.
/// </summary>
internal readonly struct OptionalLegRisk(Leg leg, VolSource source, Market market, VanillaRisk vanilla)
{
    private const double GammaStep = 1e-5;
    private const double LeastVega = 1e-200;

    public Greeks Add()
    {
        var (rates, gradient, sum) = (market.Rates, vanilla.Gradient, vanilla.WithoutSmileRisk(new Greeks(0, 0)));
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
            sum += vanilla.WithoutSmileRisk(new Greeks(leg.Coupon.IsFixed(period, rates) ? 0 : byRate, 0));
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
        var greeks = vanilla.WithoutSmileRisk(new Greeks(byForward, gamma));
        var moved = priced.Replication.Options(forward + RateStep, priced.TsrSlope);
        foreach (var (i, option) in priced.Replication.Options(forward, priced.TsrSlope).Index())
        {
            // The adjoint of a vol is that of its option's price, less the same at a fixed vol, over the vega.
            var (vol, follows) = (priced.Vols[i], (moved[i].ReadAt - option.ReadAt) / RateStep);
            var flat = OptionSlopes.Of(option.Type, Vol.Normal(vol), forward, option.ReadAt, expiry);
            if (flat.ByVol < LeastVega)
                continue;
            var share =
                annuity
                * option.Weight
                * Slope(by => option.Value(forward, expiry, vol + by), RelativeStep * vol)
                / flat.ByVol;
            var read = vanilla.AddPoint(
                option.Type,
                point with
                {
                    Strike = option.ReadAt,
                },
                leg.Coupon is CmsCoupon,
                share
            );
            var alongSmile = follows * (read.ByStrike - (share * flat.ByStrike));
            byForward += read.ByForward - (share * flat.ByForward) + alongSmile;
            var flatGamma = double.Lerp(share * flat.Gamma, read.Greeks.Gamma ?? 0, follows);
            greeks +=
                read.Greeks + vanilla.WithoutSmileRisk(new Greeks(alongSmile - (share * flat.ByForward), -flatGamma));
        }

        vanilla.Gradient.AddFlow(period.Payment, At(0, 0));
        leg.Coupon.AddRateSlopes(period, forward, byForward, vanilla.Gradient);

        // The value is linear in the slope.
        (leg.Coupon as ConvexCoupon)?.AddTsrSlopeAdjoint(
            period,
            priced.TsrSlope == 0 ? 0 : (At(0, priced.TsrSlope) - At(0, 0)) / priced.TsrSlope,
            vanilla.Gradient
        );
        return greeks;

        double At(double byRate, double bySlope) =>
            annuity * priced.Replication.Value(forward + byRate, priced.TsrSlope + bySlope, expiry, priced.Vols);
    }
}
