using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;

namespace BatchValuation.Valuation.Trades;

/// <summary>Builds a trade's floating leg, or the options on it.</summary>
internal readonly struct FloatingLegs(Trade trade, LegTerms terms, IConventions conventions)
{
    private RateIndex Index => terms.Index;

    private bool IsZeroCoupon => trade.ZeroCoupon is ZeroCouponLegs.Both or ZeroCouponLegs.Floating;

    private bool IsCap => trade.Type is TradeType.Cap or TradeType.Floor or TradeType.Collar;

    public Leg[] Coupons(int sign)
    {
        if (trade.CmsTenor is null)
            RequireTermsOfItsIndex();

        var (periods, resets) = Periods();
        var leg = new Leg(Index.Currency, Coupon(resets), periods, 0, sign)
        {
            Options = trade.Gearing is { } gearing ? new LegOptions(gearing) : null,
        };
        var parts = WithFirstRate(leg)
            .Stepped(trade.Spread, trade.Spreads, "the spread", WithSpread)
            .Stepped(trade.CapRate, trade.CapRates, "the cap", Capped)
            .Stepped(trade.FloorRate, trade.FloorRates, "the floor", Floored);
        RequireCapAboveFloor(parts);
        return parts;
    }

    /// <summary>The caplets or the floorlets at the trade's strike.</summary>
    public Leg[] Options(Payoff payoff) =>
        Coupons(sign: 1)
            .Stepped(trade.Strike, trade.Strikes, "the strike", (part, strike) => Struck(part, payoff, strike));

    /// <summary>Bought caplets at the cap rate, and sold floorlets at the floor rate.</summary>
    public Leg[] Collar()
    {
        var coupons = Coupons(sign: 1);
        var caplets = coupons.Select(part => Struck(part, Payoff.Caplet, part.Options!.Cap!.Value));
        var floorlets = coupons.Select(part =>
            Struck(part, Payoff.Floorlet, part.Options!.Floor!.Value) with
            {
                Sign = -1,
            }
        );
        return [.. caplets.Joined(), .. floorlets.Joined()];
    }

    private static Leg Struck(Leg coupons, Payoff payoff, double strike) =>
        coupons with
        {
            Payoff = payoff,
            Margin = coupons.Margin - strike,
            Options = coupons.Options is null ? null : new LegOptions(coupons.Gearing),
        };

    private static Leg Capped(Leg leg, double cap) => leg with { Options = (leg.Options ?? new()) with { Cap = cap } };

    private static Leg Floored(Leg leg, double floor) =>
        leg with
        {
            Options = (leg.Options ?? new()) with { Floor = floor },
        };

    private static Leg WithSpread(Leg leg, double spread) =>
        leg with
        {
            Margin = spread,
            Coupon = leg.Coupon is CompoundedCoupon compounded ? compounded with { Spread = spread } : leg.Coupon,
        };

    private Leg[] WithFirstRate(Leg leg)
    {
        if (trade.FirstRate is not { } agreed)
            return [leg];

        var first = leg.Before(1) with { Coupon = new AgreedCoupon(agreed) };
        return leg.Periods.Length == 1 ? [first] : [first, leg.From(1)];
    }

    private Period[] WithFixingDates(Period[] periods)
    {
        if (trade.FixingDates?.Dates() is not { } dates)
            return periods;

        if (Index.IsOvernight && trade.CmsTenor is null)
            throw new ValuationException(Failure.BadTerm("fixing_dates", "an overnight rate fixes every day"));

        if (dates.Length != periods.Length)
            throw new ValuationException($"a leg has {periods.Length} periods but {dates.Length} fixing dates");

        for (var i = 0; i < periods.Length; i++)
        {
            var rateStart = trade.Fixing == FixingTime.InArrears ? periods[i].End : periods[i].Start;
            if (rateStart.DayNumber - dates[i].DayNumber is < 0 or > 31)
            {
                throw new ValuationException(
                    $"the fixing on {dates[i]:O} is not within the month before its rate starts"
                );
            }

            periods[i] = periods[i] with { Fixing = dates[i] };
        }

        return periods;
    }

    private void RequireCapAboveFloor(Leg[] parts)
    {
        if (Array.Find(parts, part => part.Options?.Cap < part.Options?.Floor) is { Periods: [var first, ..] })
        {
            var column = trade.FloorRates is null ? "cap_rates" : "floor_rates";
            throw new ValuationException(
                Failure.BadTerm(column, $"its cap falls below its floor from {first.Start:O}")
            );
        }
    }

    private void RequireTermsOfItsIndex()
    {
        if (Index.IsOvernight && (trade.Fixing == FixingTime.InArrears || trade.Compounding is not null))
        {
            throw new ValuationException(
                $"{Index.Name} compounds daily in arrears as it is, so leave out fixing and compounding"
            );
        }

        if (!Index.IsOvernight && trade.HasDailyTerms())
            throw new ValuationException($"{Index.Name} is a term rate, and has no averaging, lookback or lockout");
    }

    private Coupon Coupon(Period[]? resets) =>
        trade switch
        {
            { CmsTenor: { } tenor } => new CmsCoupon(
                Index,
                tenor,
                conventions.CmsMeanReversion(Index.Name),
                trade.Fixing == FixingTime.InArrears
            ),
            { Fixing: FixingTime.InArrears } => new ArrearsCoupon(new TermCoupon(Index)),
            _ when resets is not null => new CompoundedCoupon(
                new TermCoupon(Index),
                resets,
                trade.Compounding ?? Compounding.Straight,
                trade.Spread
            ),
            _ when trade.HasDailyTerms() => new DailyCoupon(
                Index,
                trade.Averaging ?? default,
                trade.Lookback ?? 0,
                trade.ObservationShift == true,
                trade.Lockout ?? 0
            ),
            _ => FloatingCoupon.On(Index),
        };

    // The payment periods, and the reset periods of a term rate that compounds.
    private (Period[] Paid, Period[]? Resets) Periods()
    {
        if (!Index.IsOvernight && (IsZeroCoupon || trade.Compounding is not null))
            return Compounded();
        var periods = terms.FloatingPeriods(
            IsCap ? Index.Caplet : Index.Floating,
            anyLength: Index.IsOvernight || trade.CmsTenor is not null
        );
        if (trade.Fixing == FixingTime.InArrears)
            periods = FixedInArrears(periods, Index);

        periods = WithFixingDates(periods);
        return (IsZeroCoupon ? [Merged(periods, periods[^1].Payment)] : periods, null);
    }

    private static Period[] FixedInArrears(Period[] periods, RateIndex index) =>
        Array.ConvertAll(periods, period => period with { Fixing = index.FixingFor(period.End) });

    private (Period[] Paid, Period[] Resets) Compounded()
    {
        var paying = terms.Overrides.Floating;
        var resetting = terms.Overrides with { Floating = paying with { Tenor = null, Payments = null } };
        var resets = WithFixingDates(
            (terms with { Overrides = resetting }).FloatingPeriods(Index.Floating, anyLength: false)
        );
        var ends = IsZeroCoupon ? [resets[^1].End] : PeriodBuilder.Boundaries(terms, paying, Index.Floating)[1..];

        // A reset belongs to the first payment that it does not end well after.
        var due = paying.Payments ?? ends;
        var groups = resets
            .GroupBy(reset => Array.FindIndex(due, date => date.AddDays(ConventionOverrides.Slack) >= reset.End))
            .ToList();
        var mostDelay = paying.Payments is null ? ConventionOverrides.Slack : 31;
        var isMisplaced = groups.Exists(group => group.Key < 0 || due[group.Key] > group.Last().End.AddDays(mostDelay));
        if (groups.Count != due.Length || isMisplaced)
            throw new ValuationException($"its payments do not fall on the ends of periods of {Index.Name}");

        var paid = groups.Select(group => Merged([.. group], paying.Payments?[group.Key] ?? group.Last().Payment));
        return ([.. paid], resets);
    }

    private static Period Merged(Period[] periods, DateOnly payment) =>
        Array.TrueForAll(periods, period => period.Notional == periods[0].Notional)
            ? periods[0] with
            {
                End = periods[^1].End,
                Payment = payment,
                Accrual = periods.Sum(period => period.Accrual),
            }
            : throw new ValuationException(
                "a compounding leg must keep its notional and its index's day count between payments"
            );
}
