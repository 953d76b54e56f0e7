namespace BatchValuation.Valuation.Trades;

/// <summary>Which terms of a coupon go together.</summary>
internal static class CouponRules
{
    public static void Check(Trade trade, List<(string Column, string Cause)> faults)
    {
        var takesCoupons = trade.Type.Has(Feature.FloatingCoupons);
        if (trade.Fixing == FixingTime.InArrears && !takesCoupons)
            faults.Add(("fixing", $"a {trade.Type.Name()} fixes in advance"));
        if (trade.HasDailyTerms() && !takesCoupons)
            faults.Add(("type", $"a {trade.Type.Name()} takes no averaging, lookback or lockout"));
        if (trade.ObservationShift == true && !(trade.Lookback > 0))
            faults.Add(("observation_shift", "needs a lookback"));
        if (trade.Gearing is 0 or < -100 or > 100)
            faults.Add(("gearing", "must not be zero, nor beyond 100"));

        if (trade.CapRate < trade.FloorRate)
            faults.Add(("cap_rate", "lies below the floor_rate"));
        if (trade is { CapRates: not null, CapRate: null })
            faults.Add(("cap_rates", "need a cap_rate to start from"));
        if (trade is { FloorRates: not null, FloorRate: null })
            faults.Add(("floor_rates", "need a floor_rate to start from"));
        if (trade.Type == TradeType.Collar && (trade.CapRate is null || trade.FloorRate is null))
            faults.Add(("type", "a collar needs a cap_rate and a floor_rate"));

        if (trade is { Type: TradeType.BasisSwap, OtherIndex: null })
            faults.Add(("other_index", "a basis-swap needs one"));
        if (trade is { OtherTenor: not null, OtherDates: not null })
            faults.Add(("other_tenor", "other_dates already give the periods"));

        if (trade.CmsTenor is { } tenor && (tenor.Months % 12 != 0 || tenor.Years is < 1 or > 50))
            faults.Add(("cms_tenor", "must be whole years, up to 50"));
        if (trade.CmsTenor is not null && trade.HasDailyTerms())
            faults.Add(("cms_tenor", "a swap rate has no averaging, lookback or lockout"));
        if (Compounds(trade) && !IsPlainRate(trade))
        {
            const string Cause = "a compounding leg takes no gearing, bounds, first_rate, CMS or fixing in arrears";
            faults.Add(("compounding", Cause));
        }

        if (trade.ZeroCoupon is not null && HasSteps(trade))
            faults.Add(("zero_coupon", "a zero-coupon leg has one notional and one rate"));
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
