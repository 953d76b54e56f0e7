using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Trades;

/// <summary>Builds a trade's legs. A leg whose terms change on the way comes in parts.</summary>
internal readonly struct TradeLegs(Trade trade, RateIndex index, IConventions conventions)
{
    /// <summary>The schedule and the notional, which all its legs share.</summary>
    public LegTerms Terms { get; } =
        new(index, trade.Start, trade.End, trade.Notional, trade.NotionalStep)
        {
            Overrides = Overrides(trade, conventions),
        };

    public FloatingLegs Floating => new(trade, Terms, conventions);

    public Leg[] Fixed(int sign)
    {
        Leg[] parts = [Terms.FixedLeg(trade.Strike!.Value, sign)];
        return trade.ZeroCoupon is ZeroCouponLegs.Both or ZeroCouponLegs.Fixed
            ? [ZeroCoupon(parts[0])]
            : parts.Stepped(trade.Strike, trade.Strikes, "the strike", (leg, rate) => leg with { Margin = rate });
    }

    /// <summary>What the long side of a basis swap pays.</summary>
    public Leg Other()
    {
        var other = conventions.Index(trade.OtherIndex!);
        if (other.Currency != index.Currency)
        {
            var cause = $"{other.Name} is not in {index.Currency}, and cross-currency swaps are not priced";
            throw new ValuationException(Failure.BadTerm("other_index", cause));
        }

        // A notional steps with the first index's fixed periods on both legs.
        var overrides = Terms.Overrides with
        {
            Floating = Overrides(trade, trade.OtherTenor, trade.OtherDayCount, trade.OtherDates, trade.OtherPayments),
            Fixed = new LegOverrides(index.Fixed.Tenor),
        };
        var terms = Terms with { Index = other, Overrides = overrides };
        return terms.FloatingLeg(trade.OtherSpread ?? 0, sign: -1) with { IsOtherLeg = true };
    }

    // It compounds as often as it would otherwise pay. Its margin is the simple rate that gives as much.
    private static Leg ZeroCoupon(Leg leg)
    {
        var growth = leg.Periods.Aggregate(1.0, (product, period) => product * (1 + (leg.Margin * period.Accrual)));
        var years = leg.Periods.Sum(period => period.Accrual);
        return leg with
        {
            Periods = [leg.Periods[0] with { End = leg.Periods[^1].End, Payment = leg.LastPayment, Accrual = years }],
            Margin = (growth - 1) / years,
        };
    }

    private static ConventionOverrides Overrides(Trade trade, IConventions conventions) =>
        new(
            Overrides(trade, trade.FixedTenor, trade.FixedDayCount, trade.FixedDates, trade.FixedPayments),
            Overrides(trade, trade.FloatingTenor, trade.FloatingDayCount, trade.FloatingDates, trade.FloatingPayments),
            trade.PaymentLag,
            trade.Notionals?.Changes() ?? []
        )
        {
            Roll = trade.Roll,
            Stub = trade.Stub ?? default,
            Adjustment = trade.BusinessDayConvention,
            Calendar = trade.Calendar is { } names ? conventions.Calendar(names) : null,
            PaymentCalendar = trade.PaymentCalendar is { } paying ? conventions.Calendar(paying) : null,
        };

    private static LegOverrides Overrides(
        Trade trade,
        Tenor? tenor,
        DayCount? dayCount,
        DateList? dates,
        DateList? payments
    ) => new(tenor, dayCount, Boundaries(trade, dates), payments?.Dates());

    private static DateOnly[]? Boundaries(Trade trade, DateList? list) =>
        list?.Dates() switch
        {
            null => null,
            [var first, .., var last] dates
                when ConventionOverrides.AreNear(first, trade.Start) && ConventionOverrides.AreNear(last, trade.End) =>
                dates,
            _ => throw new ValuationException(
                $"a leg's dates must run from the start {trade.Start:O} to the end {trade.End:O}"
            ),
        };
}
