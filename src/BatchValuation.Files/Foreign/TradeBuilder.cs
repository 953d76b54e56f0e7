using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Foreign;

/// <summary>A leg of another system's trade, with its dates worked out by that system's rules.</summary>
/// <param name="Index">Null for a fixed leg.</param>
/// <param name="Rate">The fixed rate, or the spread.</param>
/// <param name="Notionals">One for each period.</param>
internal sealed record ForeignLeg(
    bool Pays,
    string Currency,
    RateIndex? Index,
    double Rate,
    DayCount DayCount,
    ForeignSchedule Schedule,
    DateOnly[] Dates,
    DateOnly[] Payments,
    int Lag,
    double[] Notionals
)
{
    public List<NotionalChange> Changes() =>
        [
            .. Enumerable
                .Range(1, Notionals.Length - 1)
                .Where(i => Notionals[i] != Notionals[i - 1])
                .Select(i => new NotionalChange(Dates[i], Notionals[i])),
        ];
}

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
                !InputLimits.BareRate.Contains(trade.Strike ?? 0)
                || !InputLimits.BareRate.Contains(trade.Spread)
                || !InputLimits.Amount.Contains(trade.Notional)
            )
            {
                throw new FormatException("its rate, spread or notional is not plausible; check the unit");
            }
            Products.Resolve(trade, source.Options.Settings.Market(trade.Index).Index);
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
        IReadOnlyList<ForeignLeg> legs
    )
    {
        // We enter both legs from the next fixed period on; the other systems enter each leg from its own next period.
        foreach (var date in dates.Where(date => date > swap.Start))
        {
            var starts = legs.Select(leg => leg.Dates.First(start => start >= date || start == leg.Dates[^1]).DayNumber)
                .ToList();
            if (starts.Max() - starts.Min() > OwnTerms.Slack)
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

    public Trade Swap(IReadOnlyList<ForeignLeg> legs)
    {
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
            Strike = fix.Rate,
        };
        var (tenor, dayCount, dates, payments) = Own(trade, fix, index, index.Fixed);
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

    public Trade CapFloor(ForeignLeg leg, bool isCap, double strike, Position position) =>
        leg.Index is { } index
            ? WithFloating(
                Of(isCap ? TradeType.Cap : TradeType.Floor, leg, index) with
                {
                    Strike = strike,
                    Position = position,
                },
                leg,
                index.Caplet
            )
            : throw new UnsupportedException("a cap or floor on a fixed leg");

    public Trade Fra(RateIndex index, DateOnly start, DateOnly end, double notional, double rate, Direction direction)
    {
        if (
            index.IsOvernight
            || Math.Abs(end.DayNumber - start.AddMonths(index.Floating.Months).DayNumber) > 2 * OwnTerms.Slack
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

    private static bool HaveSameNotionals(ForeignLeg one, ForeignLeg other)
    {
        var (ours, theirs) = (one.Changes(), other.Changes());
        var changeAlike = ours.Zip(theirs)
            .All(p => p.First.Amount == p.Second.Amount && OwnTerms.AreNear(p.First.From, p.Second.From));
        return one.Notionals[0] == other.Notionals[0] && ours.Count == theirs.Count && changeAlike;
    }

    // A start on a holiday may be adjusted to the expiry. The periods stay what they were.
    private static Trade Restarted(Trade swap, DateOnly start, IReadOnlyList<ForeignLeg> legs) =>
        swap with
        {
            Start = start,
            FixedTenor = null,
            FloatingTenor = null,
            FixedDates = DateList.Of(legs.First(leg => leg.Index is null).Dates),
            FloatingDates = DateList.Of(legs.First(leg => leg.Index is not null).Dates),
        };

    private static Trade WithFloating(Trade trade, ForeignLeg leg, LegConvention usual)
    {
        var (tenor, dayCount, dates, payments) = Own(trade, leg, leg.Index!, usual);
        return trade with
        {
            Spread = leg.Rate,
            FloatingTenor = tenor,
            FloatingDayCount = dayCount,
            FloatingDates = dates,
            FloatingPayments = payments,
        };
    }

    private static (Tenor? Tenor, DayCount? DayCount, DateList? Dates, DateList? Payments) Own(
        Trade trade,
        ForeignLeg leg,
        RateIndex index,
        LegConvention usual
    )
    {
        if (!leg.Currency.Equals(index.Currency, StringComparison.OrdinalIgnoreCase))
            throw new UnsupportedException($"a leg in {ImportFaults.Quote(leg.Currency)} on {index.Name}");
        var months = leg.Schedule.Months;
        var isRegular =
            months > 0 && Schedule.Backward(trade.Start, trade.End, months, index.Calendar).SequenceEqual(leg.Dates);
        var paysAsUsual = leg
            .Dates.Skip(1)
            .Select(end => index.Calendar.Advance(end, trade.PaymentLag ?? index.PaymentLag))
            .SequenceEqual(leg.Payments);
        var accruesAsUsual = leg
            .Dates.Zip(leg.Dates.Skip(1))
            .All(p => leg.DayCount.YearFraction(p.First, p.Second) == usual.DayCount.YearFraction(p.First, p.Second));
        return (
            isRegular && months != usual.Months ? Tenor.FromMonths(months) : null,
            accruesAsUsual ? null : leg.DayCount,
            isRegular ? null : DateList.Of(leg.Dates),
            paysAsUsual ? null : DateList.Of(leg.Payments)
        );
    }

    private Trade Of(TradeType type, ForeignLeg leg, RateIndex index) =>
        new(id, book, type, index.Name, leg.Notionals[0], leg.Schedule.Start, leg.Schedule.End)
        {
            PaymentLag = leg.Lag == index.PaymentLag ? null : leg.Lag,
            Notionals = leg.Changes() is { Count: > 0 } changes ? NotionalSchedule.Of(changes) : null,
        };
}
