using BatchValuation.Analytics.Instruments;
using static BatchValuation.Valuation.Trades.TradeType;

namespace BatchValuation.Valuation.Trades;

/// <summary>Which terms each type of trade needs and allows. A term that would be ignored is a fault.</summary>
internal static class TradeRules
{
    private static readonly Dictionary<TradeType, TradeTerm[]> RefusedTerms = Enum.GetValues<TradeType>()
        .ToDictionary(type => type, type => TradeTerm.All.Where(term => !term.Declaration.Suits(type)).ToArray());

    public static IEnumerable<(string Column, string Cause)> Faults(Trade trade)
    {
        var type = trade.Type;
        var isOption = type is TradeType.Swaption or TradeType.CancellableSwap;
        if (!(trade.Notional > 0))
            yield return ("notional", "must be above zero; a sold trade has position short");
        if (trade.End <= trade.Start)
            yield return ("end", $"{trade.End:O} is not after the start {trade.Start:O}");
        if (trade.TerminatedOn < trade.TradeDate)
            yield return ("terminated_on", "lies before trade_date");

        // A cap pays like a payer swap; a floor or a bond like a receiver.
        if (isOption || type is TradeType.Swap or TradeType.Fra)
        {
            if (trade.Direction is null)
                yield return ("direction", $"a {type.Name()} needs payer or receiver");
        }
        else if (
            trade.Direction is { } direction
            && (type is BasisSwap or Collar || (direction == Direction.Payer) != (type == Cap))
        )
        {
            yield return ("direction", $"a {type.Name()} has none; a sold one has position short");
        }

        var needsStrike = type is not (ZeroBond or FloatingBond or BasisSwap or Collar);
        if (needsStrike && trade.Strike is null)
            yield return ("strike", $"a {type.Name()} needs one");
        if (!needsStrike && trade.Strike is not (null or 0))
            yield return ("strike", $"a {type.Name()} has none");

        if (isOption == trade.Expiry is null)
            yield return ("expiry", isOption ? $"a {type.Name()} needs one" : $"a {type.Name()} has none");
        if (type == TradeType.Swaption && trade.Exercise == ExerciseStyle.European && trade.Expiry > trade.Start)
            yield return ("expiry", $"{trade.Expiry:O} lies after the swap's start {trade.Start:O}");
        else if (isOption && trade.Expiry >= trade.End)
            yield return ("expiry", $"{trade.Expiry:O} is not before the end {trade.End:O}");

        if (!isOption && trade.Exercise != ExerciseStyle.European)
            yield return ("exercise", $"a {type.Name()} cannot be exercised");
        if (type != TradeType.Swaption && trade.Settlement != Settlement.Physical)
            yield return ("settlement", "only a swaption settles in cash");

        foreach (var term in RefusedTerms[type])
        {
            if (term.IsGiven(trade))
                yield return (term.Name, $"a {type.Name()} {term.Declaration.Because}");
        }

        if (trade.ExerciseDates is not null && trade.Exercise != ExerciseStyle.Bermudan)
            yield return ("exercise_dates", "only a Bermudan has them");
        if (trade.NoticeDays is not null && trade.Exercise != ExerciseStyle.Bermudan)
            yield return ("notice_days", "only a Bermudan has them");
        if (trade is { NoticeDays: not null, ExerciseDates: not null })
            yield return ("notice_days", "exercise_dates already give the dates");
        if (trade.Premium is null != trade.PremiumDate is null)
        {
            yield return trade.Premium is null
                ? ("premium", "a premium_date needs one")
                : ("premium_date", "a premium needs one");
        }

        if (CouponRules.Apply(trade))
        {
            foreach (var fault in CouponRules.Faults(trade))
                yield return fault;
        }

        if (!trade.HasConventionOverrides())
            yield break;
        foreach (var fault in OwnTermFaults(trade))
            yield return fault;
    }

    private static IEnumerable<(string Column, string Cause)> OwnTermFaults(Trade trade)
    {
        var type = trade.Type;
        if (
            type is TradeType.Fra or ZeroBond or Cap or Floor or Collar or BasisSwap or FloatingBond
            && trade.HasOwnFixedLeg()
        )
        {
            yield return ("type", $"a {type.Name()} takes no fixed_ terms");
        }

        if (type is TradeType.Fra or ZeroBond or FixedBond && trade.HasOwnFloatingLeg())
            yield return ("type", $"a {type.Name()} takes no floating_ terms");
        if (type is FloatingBond && trade.FloatingDayCount is not null)
            yield return ("floating_day_count", "a floating-bond accrues as its index does");
        if (trade.FixedTenor is { Months: 0, Days: < 7 } || trade.FloatingTenor is { Months: 0, Days: < 7 })
        {
            yield return (
                trade.FixedTenor is { Months: 0, Days: < 7 } ? "fixed_tenor" : "floating_tenor",
                "must be a week or more"
            );
        }

        if (trade.FixedTenor is not null && trade.FixedDates is not null)
            yield return ("fixed_tenor", "fixed_dates already give the periods");
        if (trade.FloatingTenor is not null && trade.FloatingDates is not null)
            yield return ("floating_tenor", "floating_dates already give the periods");
        if (type is TradeType.Fra && trade.PaymentLag is not null)
            yield return ("payment_lag", "a fra settles at its start");
        else if (trade.PaymentLag is < 0 or > 10)
            yield return ("payment_lag", "must be from 0 to 10 business days");
        if (trade.Notionals is not null && (type is TradeType.Fra or ZeroBond || trade.NotionalStep != 0))
        {
            yield return (
                "notionals",
                trade.NotionalStep != 0 ? "give these or notional_step, not both" : $"a {type.Name()} has one period"
            );
        }
    }
}
