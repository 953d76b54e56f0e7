using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.LifeCycle;

/// <summary>
/// Whether a trade's events make sense together. An import is refused by them, and a run fails the trade.
/// </summary>
internal static class EventRules
{
    /// <param name="conventions">Without them, or the trade's index among them, exercise dates are not checked.</param>
    public static IEnumerable<string> Faults(Booking booking, IConventions? conventions)
    {
        foreach (var (i, happened) in booking.Events.Index())
        {
            var version = booking.VersionOn(happened.Date) ?? booking.Earlier.FirstOrDefault(booking.Trade);
            var before = new Booking(version)
            {
                Events = booking.Events[..i],
                Earlier = Array.FindAll(booking.Earlier, other => Booking.IsBefore(other, version)),
            };
            var own = happened.Faults().Select(fault => $"{fault.Column}: {fault.Cause}").FirstOrDefault();
            if ((own ?? Fault(happened, before, conventions)) is { } cause)
                yield return $"the {happened.Event.Name()} event of {happened.Date:O}: {cause}";
        }
    }

    private static string? Fault(TradeEvent happened, Booking before, IConventions? conventions)
    {
        if (happened.Date < before.Trade.TradeDate)
            return $"it lies before the trade_date, {before.Trade.TradeDate:O}";
        if (happened.Event == EventType.Fee)
            return null;
        if (before.EndsOn() is { } end && end < happened.Date)
            return $"the trade ended on {end:O}; only a fee can follow that";

        var hasRunOutInCash =
            before.Trade is { Settlement: not Settlement.Physical, Exercise: ExerciseStyle.European }
            && before.Trade.Expiry < happened.Date;
        if (hasRunOutInCash && happened is { Event: EventType.Terminate or EventType.Unwind, Amount: not null })
            return $"it expired on {before.Trade.Expiry:O}; book its settlement as an exercise of that date, with the amount and its payment_date";
        return happened.Event switch
        {
            EventType.Unwind => UnwindFault(happened, before),
            EventType.Exercise or EventType.Abandon => ExerciseFault(happened, before, conventions),
            _ => null,
        };
    }

    private static string? UnwindFault(TradeEvent unwind, Booking before)
    {
        if (before.Trade.Settlement != Settlement.Physical && Exercise(before) is { } exercise)
            return $"it was settled in cash on {exercise.Date:O}";

        var notional = before.RemainingNotional();
        return unwind.Notional > notional
            ? $"it leaves {unwind.Notional:N0}, which is more than the notional of {notional:N0}"
            : null;
    }

    private static string? ExerciseFault(TradeEvent happened, Booking before, IConventions? conventions)
    {
        // A snapshot may list the swap in the option's place on the very day.
        var isRebookedToday = before.Trade.ValidFrom == happened.Date && before.Trade.Expiry is null;
        var terms = isRebookedToday ? before.Earlier.LastOrDefault(before.Trade) : before.Trade;
        if (terms.Expiry is null)
            return $"a {terms.Type.Name()} has no exercise date";
        if (Exercise(before) is { } exercise)
            return $"it was exercised on {exercise.Date:O}";
        if (happened.Event == EventType.Abandon)
        {
            return happened.Date < terms.Expiry
                ? $"its first exercise date is {terms.Expiry:O}; terminate ends a trade early"
                : null;
        }

        var hasNoAmountToPay = happened.Amount is null && terms.Settlement == Settlement.Physical;
        if (hasNoAmountToPay && happened.PaymentDate is not null)
            return "amount: a payment_date needs one";

        var option = conventions is null ? null : Outcome.Of(() => Products.Resolve(terms, conventions)).OrNull?.Option;
        if (
            option is null
            || option.American?.Allows(happened.Date) == true
            || Array.Exists(option.Exercises, e => e.Date == happened.Date)
        )
        {
            return null;
        }

        var nearest = option.Exercises.MinBy(e => Math.Abs(e.Date.DayNumber - happened.Date.DayNumber));
        return $"that is no exercise date; the nearest is {nearest.Date:O}";
    }

    private static TradeEvent? Exercise(Booking booking) =>
        Array.Find(booking.Events, e => e.Event == EventType.Exercise);
}
