using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.LifeCycle;

/// <summary>Applies a trade's events to its terms.</summary>
/// <param name="AutoExercise">An option is exercised where that was best, unless an event says otherwise.</param>
internal sealed record HoldingBuilder(ValuationSettings Settings, ExerciseChecks Checks, bool AutoExercise)
{
    /// <exception cref="ValuationException">The terms make no product, or an event makes no sense.</exception>
    public Holding On(DateOnly today, Booking booking)
    {
        var trade = booking.Trade;
        var terms = booking.Events.Length == 0 ? trade : AfterUnwinds(booking);
        var holding = new Holding(terms, Products.Resolve(terms, Settings)) { Payments = Payments(booking) };
        if (terms.Notional != trade.Notional)
            holding = holding with { Remark = $"unwound to {terms.Notional:N0}" };
        var isExercisedOption =
            trade.Expiry is not null && Array.Exists(booking.Events, e => e.Event == EventType.Exercise);
        if (trade.Expiry <= today || isExercisedOption)
            holding = AfterExerciseDates(holding, booking, today);

        // Ending a trade does not cancel a premium or an amount that is still due.
        return booking.EndsOn() is { } end && end <= today
            ? holding with
            {
                Product = null,
                Remark = $"ended on {end:O}",
                Notices = [],
            }
            : holding;
    }

    private Payment[] Payments(Booking booking)
    {
        if (booking is { Events: [], Earlier: [], Trade.Premium: null })
            return [];
        var premium = booking
            .WithPremiums()
            .Select(trade =>
                PaymentOn(
                    booking.Trade,
                    "premium",
                    trade.PremiumDate!.Value,
                    -(int)trade.Position * trade.Premium!.Value
                )
            );

        return
        [
            .. premium,
            .. booking
                .Events.Where(e => e.Amount is not null)
                .Select(e => PaymentOf(booking.Trade, e, e.Amount!.Value)),
        ];
    }

    private Payment PaymentOf(Trade trade, TradeEvent happened, double amount) =>
        PaymentOn(trade, happened.Event.Name(), happened.PaymentDate ?? happened.Date, amount);

    private Payment PaymentOn(Trade trade, string name, DateOnly date, double amount) =>
        new(name, Settings.Market(trade.Index).Index.Currency, date, amount);

    private Trade AfterUnwinds(Booking booking)
    {
        foreach (var fault in EventRules.Faults(booking, Settings))
            throw new ValuationException(fault);

        var (trade, remaining) = (booking.Trade, booking.RemainingNotional());
        if (remaining == trade.Notional || remaining == 0)
            return trade;

        var share = remaining / trade.Notional;
        var changes = trade.Notionals?.Changes().Select(change => change with { Amount = share * change.Amount });
        return trade with
        {
            Notional = remaining,
            NotionalStep = share * trade.NotionalStep,
            ExerciseFee = share * trade.ExerciseFee,
            Notionals = changes is null ? null : NotionalSchedule.Of(changes),
        };
    }

    // The option's own engine and route have no bearing on its swap.
    private static Holding AsSwap(Holding holding, Swap? swap) =>
        holding with
        {
            Terms = holding.Terms with
            {
                Type = TradeType.Swap,
                Engine = null,
                Direction = swap?.Direction ?? holding.Terms.Direction,
            },
            Product = swap,
        };

    private static Holding AfterAbandon(Holding holding, DateOnly date)
    {
        var option = holding.Product!.Option!;
        var left = option with { Exercises = Array.FindAll(option.Exercises, exercise => exercise.Date > date) };
        return (holding.Product, left.Exercises) switch
        {
            (CancellableSwap cancellable, []) => AsSwap(holding, cancellable.Swap),
            (CancellableSwap cancellable, _) => holding with { Product = cancellable with { Cancellation = left } },
            (_, []) => holding with { Product = null, Remark = $"abandoned on {date:O}" },
            _ => holding with { Product = left },
        };
    }

    // A check gives the long side's gain on the booked notional.
    private static double ScaledToHolding(double gain, Holding holding, Trade judged) =>
        (int)holding.Terms.Position * gain * holding.Terms.Notional / judged.Notional;

    private Holding AfterExerciseDates(Holding holding, Booking booking, DateOnly today)
    {
        if (Array.Find(booking.Events, e => e.Event == EventType.Exercise) is { } exercise)
            return Exercised(holding, booking, exercise);

        var option = holding.Product!.Option!;
        List<Notice> notices = [];
        foreach (var date in ExerciseChecks.OpenDates(booking, option, today))
        {
            if (Checks.Of(booking.JudgedOn(date), date) is not { } check)
                continue;

            if (NoticeOf(date, check, holding, booking) is { } notice)
                notices.Add(notice);
            if (check.IsBest && AutoExercise)
            {
                var exercised = Exercised(
                    holding,
                    booking,
                    new TradeEvent(date, booking.Trade.TradeId, EventType.Exercise)
                );
                return exercised with { Remark = $"exercised automatically on {date:O}", Notices = [.. notices] };
            }

            var settlesInCash = option.Settlement != Settlement.Physical && date == option.Exercises[^1].Date;
            if (settlesInCash && check.Gain is { } gain)
            {
                holding = holding with
                {
                    PresumedSettlement = PaymentOn(
                        booking.Trade,
                        "settlement",
                        date.AddDays(1),
                        ScaledToHolding(Math.Max(gain, 0), holding, booking.JudgedOn(date))
                    ),
                };
            }
        }

        holding = notices.Count == 0 ? holding : holding with { Notices = [.. notices] };
        return Array.FindLast(booking.Events, e => e.Event == EventType.Abandon) is { } abandon
            ? AfterAbandon(holding, abandon.Date)
            : holding;
    }

    private Notice? NoticeOf(DateOnly date, ExerciseCheck check, Holding holding, Booking booking)
    {
        const string Advice = "book an exercise or an abandon event";
        if (check == ExerciseCheck.BeforeHistory)
        {
            var hasRunOut = holding.Product is Swaption option && option.Exercises[^1].Date == date;
            return AutoExercise && hasRunOut
                ? new Notice(
                    WarningCode.ExerciseUnknown,
                    $"no quotes tell whether to exercise it on {date:O}; {Advice}"
                )
                : null;
        }

        if (check.IsBest && !AutoExercise)
        {
            var worth = Math.Abs(ScaledToHolding(check.Gain!.Value, holding, booking.JudgedOn(date)));
            var caveat = check.Caveat is null ? "" : $" ({check.Caveat})";
            return new Notice(
                WarningCode.ExerciseUnconfirmed,
                $"exercising it on {date:O} was best, and worth {worth:N2} to its holder{caveat}; {Advice}"
            )
            {
                Amount = worth,
            };
        }

        return check.Caveat is null
            ? null
            : new Notice(
                WarningCode.ExerciseUnknown,
                $"whether to exercise it on {date:O} is not certain: {check.Caveat}; {Advice}"
            );
    }

    private Holding Entered(Holding holding, Booking booking, DateOnly date, Swap swap)
    {
        var option = holding.Product!.Option!;
        if (option.Fee != 0)
        {
            holding = holding with
            {
                Payments =
                [
                    .. holding.Payments,
                    PaymentOn(booking.Trade, "exercise fee", date, -(int)holding.Terms.Position * option.Fee),
                ],
            };
        }

        if (!option.IsStraddle)
            return AsSwap(holding, swap);

        return Checks.Of(booking.JudgedOn(date), date) is { Gain: not null, Caveat: null } check
            ? AsSwap(holding, check.IsOpposite ? swap.Opposite() : swap)
            : throw new ValuationException(
                $"there are no quotes of {date:O} to tell which side was exercised; book a version of that "
                    + "date as a payer or a receiver"
            );
    }

    private Holding Exercised(Holding holding, Booking booking, TradeEvent happened)
    {
        var (date, option) = (happened.Date, holding.Product!.Option!);
        var place = Array.FindIndex(option.Exercises, exercise => exercise.Date == date);
        if (place < 0 && option.American?.Allows(date) != true)
        {
            throw new ValuationException(
                $"it was exercised on {date:O}, but its later version has no such exercise date"
            );
        }

        holding = holding with { ExercisedOn = date, Remark = $"exercised on {date:O}" };
        if (holding.Product is CancellableSwap cancellable)
            return AsSwap(holding, cancellable.Until(option.Exercises[place]));
        if (option.Settlement == Settlement.Physical)
        {
            return Entered(
                holding,
                booking,
                date,
                option.American?.Entered(date) ?? option.Underlying(option.Exercises[place])
            );
        }

        if (happened.Amount is not null)
            return holding with { Product = null };

        if (Checks.Of(booking.JudgedOn(date), date) is not { Gain: { } gain } check)
        {
            throw new ValuationException(
                $"the exercise event of {date:O} has no amount, and there are no quotes to work it out from"
            );
        }

        return holding with
        {
            Product = null,
            Payments =
            [
                .. holding.Payments,
                PaymentOf(booking.Trade, happened, ScaledToHolding(Math.Max(gain, 0), holding, booking.JudgedOn(date))),
            ],
            Notices = check.Caveat is null
                ? []
                :
                [
                    new Notice(
                        WarningCode.ExerciseUnknown,
                        $"its cash settlement is not certain: {check.Caveat}; give the exercise event its amount"
                    ),
                ],
        };
    }
}
