using BatchValuation.Analytics.Instruments;
using static BatchValuation.Valuation.Trades.TradeType;
using FaultList = System.Collections.Generic.List<(string Column, string Cause)>;

namespace BatchValuation.Valuation.Trades;

/// <summary>Which terms each type of trade needs and allows. A term that would be ignored is a fault.</summary>
internal static class TradeRules
{
    private static readonly Dictionary<TradeType, TradeTerm[]> RefusedTerms = Enum.GetValues<TradeType>()
        .ToDictionary(type => type, type => TradeTerm.All.Where(term => !term.Declaration.Suits(type)).ToArray());

    public static FaultList Faults(Trade trade)
    {
        FaultList faults = [];
        CheckBasics(trade, faults);
        CheckRareTerms(trade, faults);
        CouponRules.Check(trade, faults);
        CheckSchedules(trade, faults);
        return faults;
    }

    private static void CheckBasics(Trade trade, FaultList faults)
    {
        var type = trade.Type;
        var isOption = type is TradeType.Swaption or TradeType.CancellableSwap;
        if (!(trade.Notional > 0))
            faults.Add(("notional", "must be above zero; a sold trade has position short"));
        if (trade.End <= trade.Start)
            faults.Add(("end", $"{trade.End:O} is not after the start {trade.Start:O}"));
        if (trade.TerminatedOn < trade.TradeDate)
            faults.Add(("terminated_on", "lies before trade_date"));

        // A cap pays like a payer swap; a floor or a bond like a receiver.
        if (isOption || type is TradeType.Swap or TradeType.Fra)
        {
            if (trade.Direction is null)
                faults.Add(("direction", $"a {type.Name()} needs payer or receiver"));
        }
        else if (
            trade.Direction is { } direction
            && (type is BasisSwap or Collar || (direction == Direction.Payer) != (type == Cap))
        )
        {
            faults.Add(("direction", $"a {type.Name()} has none; a sold one has position short"));
        }

        var needsStrike = type is not (ZeroBond or FloatingBond or BasisSwap or Collar);
        if (needsStrike && trade.Strike is null)
            faults.Add(("strike", $"a {type.Name()} needs one"));
        if (!needsStrike && trade.Strike is not (null or 0))
            faults.Add(("strike", $"a {type.Name()} has none"));

        if (isOption == trade.Expiry is null)
            faults.Add(("expiry", isOption ? $"a {type.Name()} needs one" : $"a {type.Name()} has none"));
        if (type == TradeType.Swaption && trade.Exercise == ExerciseStyle.European && trade.Expiry > trade.Start)
            faults.Add(("expiry", $"{trade.Expiry:O} lies after the swap's start {trade.Start:O}"));
        else if (isOption && trade.Expiry >= trade.End)
            faults.Add(("expiry", $"{trade.Expiry:O} is not before the end {trade.End:O}"));

        if (!isOption && trade.Exercise != ExerciseStyle.European)
            faults.Add(("exercise", $"a {type.Name()} cannot be exercised"));
        if (type != TradeType.Swaption && trade.Settlement != Settlement.Physical)
            faults.Add(("settlement", "only a swaption settles in cash"));
    }

    private static void CheckRareTerms(Trade trade, FaultList faults)
    {
        var type = trade.Type;
        foreach (var term in RefusedTerms[type])
        {
            if (term.IsGiven(trade))
                faults.Add((term.Name, $"a {type.Name()} {term.Declaration.Because}"));
        }

        if (trade.ExerciseDates is not null && trade.Exercise != ExerciseStyle.Bermudan)
            faults.Add(("exercise_dates", "only a Bermudan has them"));
        if (trade.NoticeDays is not null && trade.Exercise != ExerciseStyle.Bermudan)
            faults.Add(("notice_days", "only a Bermudan has them"));
        if (trade is { NoticeDays: not null, ExerciseDates: not null })
            faults.Add(("notice_days", "exercise_dates already give the dates"));
        if (trade is { Premium: null, PremiumDate: not null })
            faults.Add(("premium", "a premium_date needs one"));
        if (trade is { Premium: not null, PremiumDate: null })
            faults.Add(("premium_date", "a premium needs one"));

        var isEuropean = trade is { Type: TradeType.Swaption, Exercise: ExerciseStyle.European };
        if (trade.Direction == Direction.Straddle && !isEuropean)
            faults.Add(("direction", "only a European swaption can be a straddle"));
        if (trade.ExerciseFee is not null && !isEuropean)
            faults.Add(("exercise_fee", "only a European swaption has one"));
        if (trade is { Exercise: ExerciseStyle.American, Type: not TradeType.Swaption })
            faults.Add(("exercise", "only a swaption can be American"));
        if (trade is { LastExpiry: not null, Exercise: not ExerciseStyle.American })
            faults.Add(("last_expiry", "only an American has one"));
        if (trade.LastExpiry < trade.Expiry || trade.LastExpiry >= trade.End)
            faults.Add(("last_expiry", "must lie from the expiry to before the end"));
    }

    private static void CheckSchedules(Trade trade, FaultList faults)
    {
        var type = trade.Type;
        var hasFixedTerms =
            trade is not { FixedTenor: null, FixedDayCount: null, FixedDates: null, FixedPayments: null };
        if (hasFixedTerms && !type.Has(Feature.FixedLeg))
            faults.Add(("type", $"a {type.Name()} takes no fixed_ terms"));

        var hasFloatingTerms =
            trade is not { FloatingTenor: null, FloatingDayCount: null, FloatingDates: null, FloatingPayments: null };
        if (hasFloatingTerms && !type.Has(Feature.FloatingLeg))
            faults.Add(("type", $"a {type.Name()} takes no floating_ terms"));

        if (type is FloatingBond && trade.FloatingDayCount is not null)
            faults.Add(("floating_day_count", "a floating-bond accrues as its index does"));
        if (trade.FixedTenor is { Months: 0, Days: < 7 })
            faults.Add(("fixed_tenor", "must be a week or more"));
        if (trade.FloatingTenor is { Months: 0, Days: < 7 })
            faults.Add(("floating_tenor", "must be a week or more"));
        if (trade.FixedTenor is not null && trade.FixedDates is not null)
            faults.Add(("fixed_tenor", "fixed_dates already give the periods"));
        if (trade.FloatingTenor is not null && trade.FloatingDates is not null)
            faults.Add(("floating_tenor", "floating_dates already give the periods"));
        if (type is TradeType.Fra && trade.PaymentLag is not null)
            faults.Add(("payment_lag", "a fra settles at its start"));
        else if (trade.PaymentLag is < 0 or > 10)
            faults.Add(("payment_lag", "must be from 0 to 10 business days"));
        if (trade.Notionals is not null && trade.NotionalStep != 0)
            faults.Add(("notionals", "give these or notional_step, not both"));
        else if (trade.Notionals is not null && !type.Has(Feature.Periods))
            faults.Add(("notionals", $"a {type.Name()} has one period"));
    }
}
