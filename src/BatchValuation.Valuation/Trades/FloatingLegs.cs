using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;

namespace BatchValuation.Valuation.Trades;

/// <summary>Builds the floating leg of a trade that has coupon terms, in a part for each stretch with the same terms.</summary>
internal sealed class FloatingLegs(Trade trade, LegTerms terms, IConventions conventions)
{
    private RateIndex Index => terms.Index;

    private bool IsZeroCoupon => trade.ZeroCoupon is ZeroCouponLegs.Both or ZeroCouponLegs.Floating;

    private bool IsCap => trade.Type is TradeType.Cap or TradeType.Floor or TradeType.Collar;

    /// <summary>With the trade's own fixing dates, where it has them.</summary>
    public static Period[] WithFixings(Period[] periods, Trade trade, RateIndex index)
    {
        if (trade.FixingDates?.Dates() is not { } dates)
            return periods;
        if (index.IsOvernight && trade.CmsTenor is null)
            throw new ValuationException(Failure.BadTerm("fixing_dates", "an overnight rate fixes every day"));
        if (dates.Length != periods.Length)
            throw new ValuationException($"a leg has {periods.Length} periods but {dates.Length} fixing dates");
        return
        [
            .. periods.Zip(dates, (period, date) =>
                (trade.Fixing == FixingTime.InArrears ? period.End : period.Start).DayNumber - date.DayNumber
                    is >= 0
                        and <= 31
                    ? period with
                    {
                        Fixing = date,
                    }
                    : throw new ValuationException(
                        $"the fixing on {date:O} is not within the month before its rate starts"
                    )
            ),
        ];
    }

    /// <summary>A rate for each period.</summary>
    public static double?[] Stepped(Period[] periods, double? first, RateSchedule? changes, string what)
    {
        var (rates, starts) = (
            Array.ConvertAll(periods, _ => first),
            Array.ConvertAll(periods, period => period.Start)
        );
        foreach (var (from, value) in changes?.Changes() ?? [])
            rates.AsSpan(PeriodBuilder.Place(starts, from, what)).Fill(value);
        return rates;
    }

    /// <summary>Joins neighbouring legs of one period each that differ in nothing else.</summary>
    public static IEnumerable<Leg> Joined(Period[] periods, Func<int, Leg> termsOf)
    {
        for (int first = 0, next = 1; next <= periods.Length; next++)
        {
            if (next < periods.Length && termsOf(next) == termsOf(first))
                continue;
            yield return termsOf(first) with
            {
                Periods = periods[first..next],
            };
            first = next;
        }
    }

    public IEnumerable<Leg> Coupons(int sign) =>
        Build((leg, at) => leg with { Sign = sign, Options = new LegOptions(leg.Gearing, at.Cap, at.Floor) });

    /// <summary>Of a cap or a floor at its strike, or of one side of a collar.</summary>
    public IEnumerable<Leg> Options(Payoff payoff, int sign) =>
        Build(
            (leg, at) =>
                leg with
                {
                    Sign = sign,
                    Payoff = payoff,
                    Margin = leg.Margin - ((payoff == Payoff.Caplet ? at.Cap : at.Floor) ?? at.Strike!.Value),
                }
        );

    private IEnumerable<Leg> Build(Func<Leg, (double? Cap, double? Floor, double? Strike), Leg> finish)
    {
        if (trade.CmsTenor is null)
            RequireTermsOfItsIndex();
        var (periods, resets) = Periods();
        var (spreads, strikes) = (
            Stepped(periods, trade.Spread, trade.Spreads, "the spread"),
            Stepped(periods, trade.Strike, IsCap ? trade.Strikes : null, "the strike")
        );
        var (caps, floors) = (
            Stepped(periods, trade.CapRate, trade.CapRates, "the cap"),
            Stepped(periods, trade.FloorRate, trade.FloorRates, "the floor")
        );
        if (Enumerable.Range(0, periods.Length).FirstOrDefault(i => caps[i] < floors[i], -1) is >= 0 and var crossed)
        {
            var column = trade.FloorRates is null ? "cap_rates" : "floor_rates";
            throw new ValuationException(
                Failure.BadTerm(column, $"its cap falls below its floor from {periods[crossed].Start:O}")
            );
        }

        return Joined(periods, i =>
        {
            var coupon =
                i == 0 && trade.FirstRate is { } agreed ? new AgreedCoupon(agreed) : Coupon(resets, spreads[i]!.Value);
            var leg = new Leg(coupon, periods, spreads[i]!.Value) { Options = new LegOptions(trade.Gearing ?? 1) };
            return finish(leg, (caps[i], floors[i], strikes[i]));
        });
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

    private Coupon Coupon(Period[]? resets, double spread) =>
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
                spread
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

    // Those that are paid and, where a term rate compounds, those that it is set for.
    private (Period[] Paid, Period[]? Resets) Periods()
    {
        if (!Index.IsOvernight && (IsZeroCoupon || trade.Compounding is not null))
            return Compounded();
        var periods = terms.FloatingPeriods(
            IsCap ? Index.Caplet : Index.Floating,
            anyLength: Index.IsOvernight || trade.CmsTenor is not null
        );
        if (trade.Fixing == FixingTime.InArrears)
            periods = Array.ConvertAll(periods, period => period with { Fixing = Index.FixingFor(period.End) });
        return (IsZeroCoupon ? [Merged(periods, periods[^1].Payment)] : WithFixings(periods, trade, Index), null);
    }

    private (Period[] Paid, Period[] Resets) Compounded()
    {
        var own = terms.Own.Floating;
        var setting = terms with { Own = terms.Own with { Floating = own with { Tenor = null, Payments = null } } };
        var resets = WithFixings(setting.FloatingPeriods(Index.Floating, anyLength: false), trade, Index);
        var ends = IsZeroCoupon ? [resets[^1].End] : PeriodBuilder.Boundaries(terms, own, Index.Floating)[1..];

        // A reset belongs to the first payment that it does not end well after.
        var due = own.Payments ?? ends;
        var groups = resets
            .GroupBy(reset => Array.FindIndex(due, date => date.AddDays(ConventionOverrides.Slack) >= reset.End))
            .ToList();
        if (
            groups.Count != due.Length
            || groups.Exists(group =>
                group.Key < 0
                || due[group.Key] > group.Last().End.AddDays(own.Payments is null ? ConventionOverrides.Slack : 31)
            )
        )
        {
            throw new ValuationException($"its payments do not fall on the ends of periods of {Index.Name}");
        }

        return (
            [.. groups.Select(group => Merged([.. group], own.Payments?[group.Key] ?? group.Last().Payment))],
            resets
        );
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
