using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pnl;

/// <summary>
/// One trade from its prior valuation to today: the cash that it paid, and the parts of its change of value.
/// </summary>
/// <param name="booking">Null for a trade that has been withdrawn, and so is <paramref name="now"/>.</param>
internal sealed class TradeChange(
    Pricers today,
    HoldingBuilder builder,
    PriorValuation prior,
    Booking? booking,
    Holding? now
)
{
    private readonly DateOnly _since = prior.Run.Date;
    private readonly DateOnly _today = today.Markets.Data.Date;
    private Holding? _before;

    private Holding? Before => _before ??= IsUnchanged ? now : Resolve(prior.Booking);

    private bool IsUnchanged =>
        booking is not null
        && ReferenceEquals(booking, prior.Booking)
        && !(now?.ExercisedOn > _since)
        && !(booking.EndsOn() > _since && booking.EndsOn() <= _today)
        && prior.Run.Pricers.Markets.Settings.Lifecycle.AutoExercise == builder.AutoExercise;

    /// <summary>What happened to it, with the words for that; nulls for nothing.</summary>
    public (ChangeKind? Kind, string? Words) Describe(bool isInBook)
    {
        if (!isInBook)
            return Named(ChangeKind.Ended);
        if (prior.Booking is not { } old)
            return Named(ChangeKind.New);
        if (IsUnchanged)
            return default;

        var happened = booking!.Events.Except(old.Events).Select(e => e.Event);
        if (now!.ExercisedOn > _since)
            happened = happened.Append(EventType.Exercise);
        string[] events = [.. happened.Distinct().Select(type => type.Name())];

        var isAmended = old.Trade != booking.Trade || old.Events.Except(booking.Events).Any();
        if (isAmended)
            return (ChangeKind.Amended, string.Join(", ", [ChangeKind.Amended.Name(), .. events]));
        return events.Length > 0 ? (ChangeKind.Event, string.Join(", ", events)) : default;

        static (ChangeKind, string) Named(ChangeKind kind) => (kind, kind.Name());
    }

    /// <summary>
    /// All the cash that it has paid since. Premiums and amounts count as they are known today less as they were known
    /// then, so one that is booked late, or corrected, still reaches a day's profit.
    /// </summary>
    public double Received()
    {
        var payments = (now?.PaidUpTo(_today) ?? 0) - PaidByPriorValuation();
        return Coupons(_since) + payments;
    }

    /// <summary>The part of <see cref="Received"/> that was due by the prior valuation, but booked since.</summary>
    public double RestatedCash() => IsUnchanged ? 0 : (now?.PaidUpTo(_since) ?? 0) - PaidByPriorValuation();

    /// <summary>The part of <see cref="Received"/> that was paid after a date.</summary>
    public double ReceivedAfter(DateOnly date) =>
        date <= _since || date >= _today ? 0 : Coupons(date) + now!.PaidUpTo(_today) - now.PaidUpTo(date);

    /// <param name="npv">Its value today.</param>
    /// <param name="received">See <see cref="Received"/>.</param>
    /// <exception cref="ValuationException">It cannot be valued on some step.</exception>
    public PnlParts Split(MarketSteps steps, double npv, double received, bool isInBook)
    {
        // A trade that is new, or that left without an event or a market, has no market moves: all is a trade change.
        var hasMarket = now is not null && today.RatesOf(now).DiscountCurve.Failure is null;
        var endsByEvent = hasMarket && booking!.Events.Any(e => e.EndsTrade());
        if (Before is not { } before || !(isInBook || endsByEvent))
            return new PnlParts { Cash = -received, TradeChanges = npv - prior.Npv + received };

        var held = HeldThroughout(before);
        double? replaced = ReferenceEquals(held, before) ? null : steps.Start.Npv(before);
        var end = ReferenceEquals(held, now) ? npv : today.Npv(held);
        var (moves, heldAtStart) = steps.Moves(held, end);
        var start = replaced ?? heldAtStart;
        if (IsSettledAtLastValue(before))
            received += start - heldAtStart;

        return moves with
        {
            Predicted =
                ReferenceEquals(held, before) && prior.Risk is { } risk ? steps.Prediction.Of(held, risk) : null,
            Cash = -received,
            TradeChanges = npv - end + (received + moves.Cash) + (heldAtStart - start),
        };
    }

    // Market moves are measured on the prior holding, and trade changes after them. An option that was exercised or
    // expired before today is replaced by what it became.
    private Holding HeldThroughout(Holding before)
    {
        if (now?.ExercisedOn < _today && before.ExercisedOn is null)
            return now;

        var hasRunOut = before.Product is Swaption && before.Product.HasExpired(_today);
        return hasRunOut ? before with { Product = null } : before;
    }

    // A cash swaption ran out, and neither an event nor that day's quotes say what it paid.
    private bool IsSettledAtLastValue(Holding before) =>
        before.Product is Swaption { Settlement: not Settlement.Physical } option
        && option.HasExpired(_today)
        && now is { Product: Swaption, PresumedSettlement: null };

    private double PaidByPriorValuation()
    {
        if (Before is { } before)
            return before.PaidUpTo(_since);

        var hadEnded = prior.EventsWhenEnded is not null && booking is not null;
        return hadEnded ? Resolve(booking! with { Events = prior.EventsWhenEnded! })!.PaidUpTo(_since) : 0;
    }

    // Each stretch between two changes pays on the terms that held as it began.
    private double Coupons(DateOnly after)
    {
        if (IsUnchanged)
            return now!.Coupons(after, _today, today.RatesOf(now));

        var isNewWithoutDate = prior.Booking is null && booking?.Trade is { TradeDate: null, ValidFrom: null };
        if (booking is null || isNewWithoutDate)
            return 0;

        var changes = booking
            .ChangeDates()
            .Append(now!.ExercisedOn ?? after)
            .Where(date => date > after && date < _today);
        var sum = 0.0;
        foreach (var until in changes.Distinct().Order().Append(_today).ToList())
        {
            if (booking.On(after) is { } then && builder.On(after, then) is var holding)
                sum += holding.Coupons(after, until, today.RatesOf(holding));

            after = until;
        }

        return sum;
    }

    private Holding? Resolve(Booking? then) => then is null ? null : prior.Run.Builder(builder).On(_since, then);
}
