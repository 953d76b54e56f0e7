using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Valuation.Trades;

/// <summary>Which of the rarer terms go together.</summary>
internal static class CouponRules
{
    public static bool Apply(Trade trade) =>
        trade.HasCouponTerms()
        || trade.Direction == Direction.Straddle
        || trade.Exercise == ExerciseStyle.American
        || trade.LastExpiry is not null
        || trade.ExerciseFee is not null
        || trade.ObservationShift == true
        || (trade.CapRates ?? trade.FloorRates) is not null;

    public static IEnumerable<(string Column, string Cause)> Faults(Trade trade)
    {
        var isEuropean = trade is { Type: TradeType.Swaption, Exercise: ExerciseStyle.European };
        var takesCoupons = new TermAttribute { Needs = Feature.FloatingCoupons }.Suits(trade.Type);
        (bool IsBroken, string Column, string Cause)[] rules =
        [
            (
                trade.Direction == Direction.Straddle && !isEuropean,
                "direction",
                "only a European swaption can be a straddle"
            ),
            (trade.ExerciseFee is not null && !isEuropean, "exercise_fee", "only a European swaption has one"),
            (
                trade is { Exercise: ExerciseStyle.American, Type: not TradeType.Swaption },
                "exercise",
                "only a swaption can be American"
            ),
            (
                trade is { LastExpiry: not null, Exercise: not ExerciseStyle.American },
                "last_expiry",
                "only an American has one"
            ),
            (
                trade.LastExpiry < trade.Expiry || trade.LastExpiry >= trade.End,
                "last_expiry",
                "must lie from the expiry to before the end"
            ),
            (
                trade.Fixing == FixingTime.InArrears && !takesCoupons,
                "fixing",
                $"a {trade.Type.Name()} fixes in advance"
            ),
            (
                trade.HasDailyTerms() && !takesCoupons,
                "type",
                $"a {trade.Type.Name()} takes no averaging, lookback or lockout"
            ),
            (trade.ObservationShift == true && !(trade.Lookback > 0), "observation_shift", "needs a lookback"),
            (trade.Gearing is 0 or < -100 or > 100, "gearing", "must not be zero, nor beyond 100"),
            (trade.CapRate < trade.FloorRate, "cap_rate", "lies below the floor_rate"),
            (trade is { CapRates: not null, CapRate: null }, "cap_rates", "need a cap_rate to start from"),
            (trade is { FloorRates: not null, FloorRate: null }, "floor_rates", "need a floor_rate to start from"),
            (
                trade.Type == TradeType.Collar && trade.CapRate + trade.FloorRate is null,
                "type",
                "a collar needs a cap_rate and a floor_rate"
            ),
            (trade is { Type: TradeType.BasisSwap, OtherIndex: null }, "other_index", "a basis-swap needs one"),
            (
                trade is { OtherTenor: not null, OtherDates: not null },
                "other_tenor",
                "other_dates already give the periods"
            ),
            (
                trade.CmsTenor is { } tenor && (tenor.Months % 12 != 0 || tenor.Years is < 1 or > 50),
                "cms_tenor",
                "must be whole years, up to 50"
            ),
            (
                trade.CmsTenor is not null && trade.HasDailyTerms(),
                "cms_tenor",
                "a swap rate has no averaging, lookback or lockout"
            ),
            (
                Compounds(trade) && !IsPlainRate(trade),
                "compounding",
                "a compounding leg takes no gearing, bounds, first_rate, CMS or fixing in arrears"
            ),
            (
                trade.ZeroCoupon is not null && HasSteps(trade),
                "zero_coupon",
                "a zero-coupon leg has one notional and one rate"
            ),
        ];
        return rules.Where(rule => rule.IsBroken).Select(rule => (rule.Column, rule.Cause));
    }

    private static bool Compounds(Trade trade) =>
        trade.Compounding is not null || trade.ZeroCoupon is ZeroCouponLegs.Both or ZeroCouponLegs.Floating;

    private static bool IsPlainRate(Trade trade) =>
        !trade.HasOptionalCoupons()
        && (trade.Gearing ?? 1) == 1
        && trade is { FirstRate: null, Type: TradeType.Swap or TradeType.BasisSwap or TradeType.FloatingBond };

    private static bool HasSteps(Trade trade) =>
        trade.NotionalStep != 0 || trade.Notionals is not null || (trade.Strikes ?? trade.Spreads) is not null;
}
