using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats;

/// <summary>
/// Books foreign legs as one of our trades, with a term of its own wherever the index's convention would give other
/// flows.
/// </summary>
internal sealed class TradeBuilder(string id, string book)
{
    /// <summary>Adds the trade, or lists it as unsupported.</summary>
    public static void Add(SheetContext source, long line, string id, Func<Trade> read)
    {
        try
        {
            var trade = read();
            if (id.Length > SizeLimits.Name || trade.Book.Length > SizeLimits.Name)
                throw new UnreadableException($"an id or book is longer than {SizeLimits.Name} characters", line);
            if (
                new[]
                {
                    trade.Strike,
                    trade.Spread,
                    trade.CapRate,
                    trade.FloorRate,
                    trade.OtherSpread,
                    trade.FirstRate,
                }.Any(rate => !InputLimits.BareRate.Contains(rate ?? 0)) || !InputLimits.Amount.Contains(trade.Notional)
            )
            {
                throw new FormatException("its rate, spread or notional is not plausible; check the unit");
            }
            Products.Resolve(trade, source.Options.Settings);
            source.Add(trade, line);
        }
        catch (Exception e) when (e is UnsupportedException or ValuationException)
        {
            source.Import.Unsupported(source.Sheet.Place, line, id, e.Message);
        }
        catch (FormatException e)
        {
            source.Fault(line, null, $"trade {id}: {e.Message}");
        }
    }

    /// <summary>Turns a swap into the option to enter or to end it.</summary>
    public static Trade Option(
        Trade swap,
        TradeType type,
        Position position,
        Settlement settlement,
        List<DateOnly> dates,
        IReadOnlyList<ImportedLeg> legs
    )
    {
        if (legs.Count != 2 || swap.Type != TradeType.Swap)
            throw new UnsupportedException("an option on other than one fixed leg against one floating leg");

        // We enter both legs from the next fixed period on; the other systems enter each leg from its own next period.
        foreach (var date in dates.Where(date => date > swap.Start))
        {
            var starts = legs.Select(leg => leg.Dates.First(start => start >= date || start == leg.Dates[^1]).DayNumber)
                .ToList();
            if (starts.Max() - starts.Min() > ConventionOverrides.Slack)
                throw new UnsupportedException($"the exercise on {date:O} falls inside a fixed period");
        }

        var isEuropean = dates.Count == 1 && (dates[0] <= swap.Start || type == TradeType.CancellableSwap);
        var entersWholeSwap = dates.Count == 1 && dates[0] <= legs.Min(leg => leg.Dates[0]);
        if (entersWholeSwap && !isEuropean && settlement != Settlement.CashParYield)
            (swap, isEuropean) = (Restarted(swap, dates[0], legs), true);
        if (!isEuropean && settlement == Settlement.CashParYield)
        {
            throw new UnsupportedException(
                "par-yield cash settlement of a Bermudan, or of an exercise after the swap's start"
            );
        }
        return swap with
        {
            Type = type,
            Position = position,
            Settlement = settlement,
            Expiry = dates[0],
            Exercise = isEuropean ? ExerciseStyle.European : ExerciseStyle.Bermudan,
            ExerciseDates = isEuropean ? null : DateList.Of(dates),
        };
    }

    public static Trade American(Trade swap, Position position, Settlement settlement, DateOnly first, DateOnly last) =>
        swap with
        {
            Type = TradeType.Swaption,
            Position = position,
            Settlement = settlement,
            Exercise = ExerciseStyle.American,
            Expiry = first,
            LastExpiry = last,
        };

    /// <summary>Adds the one payment that a trade can have beside its coupons.</summary>
    /// <param name="payments">What its long side pays.</param>
    public static Trade WithPremium(
        Trade trade,
        string currency,
        IEnumerable<(double Amount, string Currency, DateOnly Date)> payments
    ) =>
        payments.Where(payment => payment.Amount != 0).ToList() switch
        {
            [] => trade,
            [var only] when only.Currency.Equals(currency, StringComparison.OrdinalIgnoreCase) => trade with
            {
                Premium = only.Amount,
                PremiumDate = only.Date,
            },
            _ => throw new UnsupportedException("several premiums or fees, or one in another currency"),
        };

    public Trade Swap(IReadOnlyList<ImportedLeg> legs)
    {
        // A lone floating leg is a swap against a rate of zero.
        if (legs is [{ Index: not null } lone])
        {
            legs =
            [
                lone,
                lone with
                {
                    Index = null,
                    Pays = !lone.Pays,
                    Rates = [0],
                    Payments = [.. lone.Dates[1..].Select(lone.Index.PaymentCalendar.Following)],
                },
            ];
        }

        if (legs is [{ Index: not null } one, { Index: not null } other] && one.Pays != other.Pays)
        {
            // Only the first leg has columns for coupon terms. Failing those, it is the one that is received.
            var isFirst = HasCouponTerms(one) || (!HasCouponTerms(other) && !one.Pays);
            return isFirst ? Basis(one, other) : Basis(other, one);
        }

        if (
            legs.OrderBy(leg => leg.Index is not null).ToList()
                is not [{ Index: null } fix, { Index: { } index } floating]
            || fix.Pays == floating.Pays
        )
        {
            throw new UnsupportedException("a swap that is not one fixed leg against one floating leg");
        }
        if (!HaveSameNotionals(fix, floating))
            throw new UnsupportedException("legs with different notionals");

        var trade = Of(TradeType.Swap, fix, index) with
        {
            Direction = fix.Pays ? Direction.Payer : Direction.Receiver,
            Strike = fix.Rates[0],
            Strikes = fix.Later(fix.Rates),
        };
        var (tenor, dayCount, dates, payments) = Overrides(trade, fix, index, index.Fixed);
        return WithFloating(
            trade with
            {
                FixedTenor = tenor,
                FixedDayCount = dayCount,
                FixedDates = dates,
                FixedPayments = payments,
            },
            floating,
            index.Floating
        );
    }

    /// <summary>Of the leg's caps and floors. With both, the long side has bought the cap and sold the floor.</summary>
    public Trade CapFloor(ImportedLeg leg, Position position)
    {
        var index = leg.Index ?? throw new UnsupportedException("a cap or floor on a fixed leg");
        if (leg is { Caps: not null, Floors: not null })
            return WithFloating(Of(TradeType.Collar, leg, index) with { Position = position }, leg, index.Caplet);

        var strikes = leg.Caps ?? leg.Floors ?? throw new FormatException("a cap or floor needs a strike");
        var trade = Of(leg.Caps is null ? TradeType.Floor : TradeType.Cap, leg, index) with
        {
            Strike = strikes[0],
            Strikes = leg.Later(strikes),
            Position = position,
        };
        return WithFloating(trade, leg with { Caps = null, Floors = null }, index.Caplet);
    }

    public Trade Fra(RateIndex index, DateOnly start, DateOnly end, double notional, double rate, Direction direction)
    {
        if (
            index.IsOvernight
            || Math.Abs(end.DayNumber - index.Floating.Tenor.After(start).DayNumber) > 2 * ConventionOverrides.Slack
        )
        {
            throw new UnsupportedException($"an FRA whose period is not that of {index.Name}");
        }
        return new Trade(id, book, TradeType.Fra, index.Name, notional, start, end)
        {
            Direction = direction,
            Strike = rate,
        };
    }

    private static bool HaveSameNotionals(ImportedLeg one, ImportedLeg other)
    {
        var (ours, theirs) = (one.Changes(), other.Changes());
        var changeAlike = ours.Zip(theirs)
            .All(p => p.First.Amount == p.Second.Amount && ConventionOverrides.AreNear(p.First.From, p.Second.From));
        return one.Notionals[0] == other.Notionals[0] && ours.Count == theirs.Count && changeAlike;
    }

    // A start on a holiday may be adjusted to the expiry. The periods stay what they were.
    private static Trade Restarted(Trade swap, DateOnly start, IReadOnlyList<ImportedLeg> legs) =>
        swap with
        {
            Start = start,
            FixedTenor = null,
            FloatingTenor = null,
            FixedDates = DateList.Of(legs.First(leg => leg.Index is null).Dates),
            FloatingDates = DateList.Of(legs.First(leg => leg.Index is not null).Dates),
        };

    private static Trade WithFloating(Trade trade, ImportedLeg leg, LegConvention usual)
    {
        var (tenor, dayCount, dates, payments) = Overrides(trade, leg, leg.Index!, usual);
        return WithCouponTerms(trade, leg) with
        {
            Spread = leg.Rates[0],
            FloatingTenor = tenor,
            FloatingDayCount = dayCount,
            FloatingDates = dates,
            FloatingPayments = payments,
        };
    }

    private static Trade WithCouponTerms(Trade trade, ImportedLeg leg)
    {
        trade = leg.Coupon(trade);
        var usualFixings = (trade.Fixing == FixingTime.InArrears ? leg.Dates[1..] : leg.Dates[..^1]).Select(
            leg.Index!.FixingFor
        );
        return trade with
        {
            Spreads = leg.Later(leg.Rates),
            CapRate = leg.Caps?[0],
            CapRates = leg.Later(leg.Caps),
            FloorRate = leg.Floors?[0],
            FloorRates = leg.Later(leg.Floors),
            FixingDates = leg.Fixings?.SequenceEqual(usualFixings) == false ? DateList.Of(leg.Fixings) : null,
        };
    }

    private static (Tenor? Tenor, DayCount? DayCount, DateList? Dates, DateList? Payments) Overrides(
        Trade trade,
        ImportedLeg leg,
        RateIndex index,
        LegConvention usual
    )
    {
        if (!leg.Currency.Equals(index.Currency, StringComparison.OrdinalIgnoreCase))
            throw new UnsupportedException($"a leg in {ImportFaults.Quote(leg.Currency)} on {index.Name}");
        var (length, rule) = (leg.Schedule.Length, ScheduleRule.Usual with { Adjustment = index.Adjustment });
        var isRegular =
            length != default
            && rule.Dates(trade.Start, trade.End, length, index.PaymentCalendar).SequenceEqual(leg.Dates);
        var paysAsUsual = leg
            .Dates.Skip(1)
            .Select(end => index.PaymentCalendar.Advance(end, trade.PaymentLag ?? index.PaymentLag))
            .SequenceEqual(leg.Payments);
        var accruesAsUsual = leg
            .Dates.Zip(leg.Dates.Skip(1))
            .All(p => leg.DayCount.YearFraction(p.First, p.Second) == usual.DayCount.YearFraction(p.First, p.Second));
        return (
            isRegular && length != usual.Tenor ? length : null,
            accruesAsUsual ? null : leg.DayCount,
            isRegular ? null : DateList.Of(leg.Dates),
            paysAsUsual ? null : DateList.Of(leg.Payments)
        );
    }

    private bool HasCouponTerms(ImportedLeg leg)
    {
        var plain = Of(TradeType.Swap, leg, leg.Index!);
        var booked = WithCouponTerms(plain, leg);

        // FpML may state a lookback of no days.
        return booked != plain && booked != plain with { Lookback = 0 };
    }

    private Trade Basis(ImportedLeg own, ImportedLeg other)
    {
        if (HasCouponTerms(other))
            throw new UnsupportedException("a basis swap with coupon terms on both legs");
        if (!HaveSameNotionals(own, other))
            throw new UnsupportedException("legs with different notionals");
        var trade = Of(TradeType.BasisSwap, own, own.Index!) with
        {
            Position = own.Pays ? Position.Short : Position.Long,
        };
        var (tenor, dayCount, dates, payments) = Overrides(trade, other, other.Index!, other.Index!.Floating);
        trade = trade with
        {
            OtherIndex = other.Index.Name,
            OtherSpread = other.Rates[0],
            OtherTenor = tenor,
            OtherDayCount = dayCount,
            OtherDates = dates,
            OtherPayments = payments,
        };
        return WithFloating(trade, own, own.Index!.Floating);
    }

    private Trade Of(TradeType type, ImportedLeg leg, RateIndex index) =>
        new(id, book, type, index.Name, leg.Notionals[0], leg.Schedule.Start, leg.Schedule.End)
        {
            PaymentLag = leg.Lag == index.PaymentLag ? null : leg.Lag,
            Notionals = leg.Changes() is { Count: > 0 } changes ? NotionalSchedule.Of(changes) : null,
        };
}
