using BatchValuation.Analytics;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>Says where a trade's price rests on something that neither the quotes nor its terms give.</summary>
internal readonly struct Approximations(Trade trade, Product product, Market market, ControlSettings limits)
{
    // How far a trade may pay beyond the last pillar: a year, and what adjusting dates may add.
    private const int DaysBeyondCurve = 380;

    // The error that is assumed for a forward rate beyond the last pillar.
    private const double ForwardError = 0.0005;

    // How far outside the cube an expiry or a tenor may lie, as a ratio.
    private const double MostCubeRatio = 1.5;

    // The relative error that is assumed for an extrapolated vol.
    private const double VolError = 0.1;

    // Holidays cannot make a first notice period this many business days longer than the spot lag.
    private const int NoticeSlack = 3;

    // A usual normal vol, for an estimate that must not need the vol quotes.
    private const double UsualVol = 0.01;

    private readonly Leg[] _legs = product.Legs;

    private double BasisPoint => 1e-4 * trade.Notional;

    public Notice[] Of(IEngine engine, Price price, CoarseQuotes quotes)
    {
        Notice?[] found =
        [
            BeyondCurve(),
            engine.UsesVolQuotes ? BeyondSurface() : null,
            ParYield(price),
            AssumedNotice(),
            LatePayments(),
            StubAtFullTenor(),
            engine.UsesVolQuotes ? AssumedCorrelation() : null,
            quotes.Of(product, engine.UsesVolQuotes, limits.ApproximationBp * BasisPoint),
        ];
        return Array.TrueForAll(found, notice => notice is null) ? [] : [.. found.OfType<Notice>()];
    }

    // The legs of a swap cover the same years, so the largest error stands for all.
    private Notice? BeyondCurve()
    {
        Notice? largest = null;
        foreach (var leg in product is Swaption swaption ? swaption.Swap.Legs : _legs)
        {
            var readsUntil = (leg.Coupon as CmsCoupon)?.Tenor.After(leg.Periods[^1].Start) ?? leg.LastPayment;
            var forwardCurve = leg.Coupon is FixedCoupon ? null : market.Rates.ForwardCurveOf(IndexOf(leg)).OrNull;
            var notice = Beyond(forwardCurve, readsUntil)
                ?? Beyond(market.Rates.DiscountCurveOf(leg.Currency).OrNull, leg.LastPayment);
            if (largest is null || notice?.Amount > largest.Amount)
                largest = notice;
        }

        return largest;
    }

    private Notice? Beyond(DiscountCurve? curve, DateOnly date)
    {
        if (curve?.Pillar(curve.PillarCount - 1) is not { } last || date.DayNumber - last.DayNumber <= DaysBeyondCurve)
            return null;

        return new Notice(
            WarningCode.CurveExtrapolated,
            $"it pays until {date:O}, but curve {curve.Name} ends on {last:O}, and its last forward rate is taken to "
                + "go on; a longer quote would close the gap"
        )
        {
            Amount = ForwardError * trade.Notional * last.YearsTo(date) * curve.Discount(last),
        };
    }

    private RateIndex IndexOf(Leg leg) => (leg.Coupon as FloatingCoupon)?.Index ?? market.Rates.Index;

    private Notice? BeyondSurface()
    {
        var error = product switch
        {
            CapFloor cap => CapletsBeyond(cap),
            Structure structure => CouponsBeyond(structure, market),
            _ => SwaptionsBeyond(product.Option),
        };
        return error > limits.ApproximationBp * BasisPoint
            ? new Notice(
                WarningCode.VolExtrapolated,
                "it reads vols well beyond the quoted ones, which are taken to be flat; each 10% of them is "
                    + $"worth about {error / BasisPoint:0} bp of its notional"
            )
            {
                Amount = error,
            }
            : null;
    }

    private double CapletsBeyond(CapFloor cap)
    {
        if (
            market.Caplets.OrNull is not { Caplets: [.., var last] } surface
            || cap.Leg.Periods[^1].Start <= last.Period.End
        )
        {
            return 0;
        }

        var (rates, sum) = (market.Rates, 0.0);
        foreach (var period in cap.Leg.Periods.Where(p => p.Start >= last.Period.End))
            sum += rates.Annuity(period) * Error(surface.Cube, VanillaEngine.ToOptionOnForward(cap, period, rates));
        return sum;
    }

    private static double CouponsBeyond(Structure structure, Market market) =>
        (
            from leg in structure.Parts
            where leg.IsOptional
            from period in leg.Periods
            where period.Fixing > market.Today
            let point = OptionalPeriod.PointOf(leg, period, market.Rates)
            let cube = point.Expiry > 0 ? OptionalPeriod.SurfaceOf(leg, market).Cube : null
            where
                cube?.Extent is { } extent
                && !extent.Holds(
                    Math.Max(point.Expiry, extent.FirstExpiry),
                    point.Tenor,
                    leg.Coupon is CmsCoupon ? MostCubeRatio : 1.05
                )
            let vol = cube!.AtmVol(point, VolBasis.Normal)
            select market.Rates.Annuity(period)
                * Math.Abs(At(leg, period, point, market, vol * (1 + VolError)) - At(leg, period, point, market, vol))
        ).Sum();

    private static double At(Leg leg, Period period, OptionPoint point, Market market, double vol) =>
        OptionalPeriod
            .Of(leg, period, point, market, new VolSource.Constant(Vol.Normal(vol)), _ => Vol.Normal(vol))
            .Value;

    // Only a leg's first and last period can be stubs.
    private Notice? StubAtFullTenor()
    {
        foreach (var leg in _legs)
        {
            if ((leg.Coupon as TermCoupon ?? (leg.Coupon as CompoundedCoupon)?.Term) is not { } coupon)
                continue;
            var (rates, periods) = (market.Rates, (leg.Coupon as CompoundedCoupon)?.Resets ?? leg.Periods);
            foreach (var period in (ReadOnlySpan<Period>)[periods[0], periods[^1]])
            {
                var isRunning = period.Fixing <= rates.Today && period.Payment > rates.Today;
                if (
                    isRunning
                    && coupon.IsStub(period)
                    && coupon.IsFixed(period, rates)
                    && coupon.StubRate(period, rates) is null
                )
                {
                    return new Notice(
                        WarningCode.StubRate,
                        $"its stub from {period.Start:O} to {period.End:O} takes the fixing of "
                            + $"{coupon.Index.Name}; give first_rate, or import the fixings of the tenors on either "
                            + "side"
                    );
                }
            }
        }

        return null;
    }

    private double SwaptionsBeyond(Swaption? option)
    {
        if (option is null || market.Swaptions.OrNull is not { Extent: { } extent } cube)
            return 0;
        var largest = 0.0;
        foreach (var exercise in option.Exercises)
        {
            var (expiry, tenor) = (
                market.Today.YearsTo(exercise.Date),
                exercise.Date.YearsTo(option.Swap.Fixed.Periods[^1].End)
            );
            if (
                expiry <= 0
                || extent.Holds(expiry, tenor, MostCubeRatio)
                || !Array.Exists(option.Swap.Fixed.Periods[exercise.FirstFixed..], p => p.Notional > 0)
            )
            {
                continue;
            }

            var european = option with { Exercises = [exercise] };
            var (point, annuity) = VanillaEngine.ToOptionOnForward(european, market.Rates);
            largest = Math.Max(largest, annuity * Error(cube, point));
        }

        return largest;
    }

    private static double Error(SabrCube cube, in OptionPoint option)
    {
        var vol = Vol.Normal(cube.AtmVol(option, VolBasis.Normal));
        return VolError
            * vol.Value
            * OptionSlopes.OutOfTheMoney(vol, option.Forward, option.Strike, option.Expiry).ByVol;
    }

    // The market's formula takes the cash annuity at the forward. In a model in which the annuity is a function of the
    // swap rate, the price is lower by the convexity of its inverse.
    private Notice? ParYield(Price price)
    {
        if (
            product is not Swaption { Settlement: Settlement.CashParYield } swaption
            || price is not { NormalVol: { } vol, Forward: { } forward }
        )
        {
            return null;
        }

        var (rates, swap) = (market.Rates, swaption.Swap);
        var deviation = vol * Math.Sqrt(market.Today.YearsTo(swaption.Exercises[0].Date));
        var convexity = ((Inverse(forward + deviation) + Inverse(forward - deviation)) / (2 * Inverse(forward))) - 1;
        var excess = price.Npv * convexity / (1 + convexity) / BasisPoint;
        return excess > limits.ApproximationBp
            ? new Notice(
                WarningCode.ParYieldConvexity,
                $"the market's formula for cash at the par yield gives about {excess:0} bp of its notional "
                    + "more than a model that also prices the physical swaption"
            )
            {
                Amount = excess * BasisPoint,
            }
            : null;

        double Inverse(double rate) => 1 / VanillaEngine.CashAnnuity(swap, rate, rates);
    }

    // A rate that is paid late is worth less than its forward, by its variance times the delay.
    private Notice? LatePayments()
    {
        if (trade is { PaymentLag: null, FloatingPayments: null })
            return null;
        var (rates, legs) = (market.Rates, product.UnderlyingLegs(market.Today));
        var periods = legs.Where(leg => leg.Coupon is not FixedCoupon)
            .SelectMany(leg => leg.Periods)
            .Where(p => p.Start > rates.Today);
        var convexity =
            UsualVol
            * UsualVol
            * periods.Sum(p => rates.Annuity(p) * rates.Today.YearsTo(p.Start) * p.End.YearsTo(p.Payment))
            / BasisPoint;
        return convexity > limits.ApproximationBp
            ? new Notice(
                WarningCode.PaymentDelay,
                "its late floating payments have no convexity adjustment, which at a vol of 100 bp is about "
                    + $"{convexity:0} bp of its notional"
            )
            {
                Amount = convexity * BasisPoint,
            }
            : null;
    }

    private Notice? AssumedCorrelation()
    {
        if (product.Option is not { } option || market.Swaptions.OrNull is null)
            return null;
        var today = market.Today;
        var next = Array.Find(option.Exercises, exercise => exercise.Date > today);
        var isBasket =
            next != default
            && SwapBasket.Of(option.Underlying(next), next.Date, market.Rates) is { Segments.Length: > 1 };
        if (!isBasket)
            return null;

        var european = option with { Exercises = [next] };
        var gap =
            Math.Abs(AtTheAtmVol(european, market with { TenorCorrelation = 1 }) - AtTheAtmVol(european, market))
            / BasisPoint;
        return gap > limits.ApproximationBp
            ? new Notice(
                WarningCode.CorrelationAssumed,
                $"it rests on the TenorCorrelation of {market.TenorCorrelation}, which no quote gives; at 1 "
                    + $"it would differ by {gap:0} bp of its notional"
            )
            {
                Amount = gap * BasisPoint,
            }
            : null;
    }

    // NaN where the cube gives no price. The trade's engine has then reported the cause.
    private static double AtTheAtmVol(Swaption european, Market market)
    {
        try
        {
            return new VanillaPricer(new VolSource.Atm(VolBasis.Normal), market).Npv(european, 0);
        }
        catch (ValuationException)
        {
            return double.NaN;
        }
    }

    private Notice? AssumedNotice()
    {
        if (
            trade is not { Exercise: ExerciseStyle.Bermudan, NoticeDays: null, ExerciseDates: null, Expiry: { } expiry }
            || product.Option is not { Exercises: [var first, .., var last] } option
        )
        {
            return null;
        }

        var index = market.Rates.Index;
        var days =
            first.Date == expiry
                ? index.Calendar.BusinessDaysBetween(expiry, option.Swap.Fixed.Periods[first.FirstFixed].Start)
                : 0;
        return days > index.SpotLag + NoticeSlack && last.Date > market.Today
            ? new Notice(
                WarningCode.NoticeAssumed,
                $"its expiry has {days} business days of notice, but its later dates are taken to have "
                    + $"{index.SpotLag}; give notice_days or exercise_dates"
            )
            : null;
    }
}
