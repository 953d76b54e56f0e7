using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Legs;

/// <summary>One payment still to come, with the sign of the holder's position.</summary>
/// <param name="Rate">Fixed, known or forecast; null for principal.</param>
internal sealed record CashFlowRow(
    string Leg,
    string Currency,
    DateOnly Start,
    DateOnly End,
    DateOnly Payment,
    double Notional,
    double? Rate,
    double Amount,
    double DiscountFactor
)
{
    /// <summary>The amount is known, and no longer a forecast.</summary>
    public bool IsFixed { get; init; } = true;

    public double PresentValue => Amount * DiscountFactor;
}

/// <summary>The payments of legs of any coupon and payoff.</summary>
internal static class LegFlows
{
    /// <summary>What the long side is paid after one date, up to and including another.</summary>
    public static double Paid(this Leg[] legs, DateOnly after, DateOnly until, Rates rates)
    {
        var sum = 0.0;
        foreach (ref readonly var leg in legs.AsSpan())
        {
            for (var i = 0; i < leg.Periods.Length && leg.Periods[i].Payment <= until; i++)
            {
                ref readonly var period = ref leg.Periods[i];
                if (period.Payment > after)
                    sum += leg.Sign * (leg.Interest(period, leg.Coupon.Rate(period, rates)) + leg.Principal(i));
            }
        }

        return sum;
    }

    /// <summary>
    /// What is still to be paid, on today's forwards and by date. An option gives its intrinsic flows.
    /// </summary>
    /// <param name="position">1 for the long side, and -1 for the short.</param>
    public static List<CashFlowRow> CashFlows(this Leg[] legs, int position, Rates rates) =>
        [
            .. legs.SelectMany(leg => CashFlows(leg, position, rates))
                .OrderBy(flow => flow.Payment)
                .ThenBy(flow => flow.Leg, StringComparer.Ordinal),
        ];

    private static IEnumerable<CashFlowRow> CashFlows(Leg leg, int position, Rates rates)
    {
        foreach (var (i, period) in leg.Periods.Index().Where(p => p.Item.Payment > rates.Today))
        {
            var rate = leg.Coupon.Rate(period, rates);
            var interest = leg.Interest(period, rate);
            var isZeroCoupon = leg.RepaysPrincipal && interest == 0;
            if (!isZeroCoupon)
            {
                yield return Row(
                    Name(leg),
                    period,
                    leg.Payoff == Payoff.PaidAtEnd ? leg.AllInRate(rate) : rate,
                    interest
                ) with
                {
                    IsFixed = leg.Coupon.IsFixed(period, rates),
                };
            }
            if (leg.Principal(i) != 0)
                yield return Row("principal", period, null, leg.Principal(i));
        }

        // Adding zero turns -0 into 0.
        CashFlowRow Row(string name, Period period, double? rate, double amount) =>
            new(
                name,
                leg.Currency,
                period.Start,
                period.End,
                period.Payment,
                period.Notional,
                rate,
                (position * leg.Sign * amount) + 0.0,
                rates.DiscountCurveOf(leg.Currency).Value.Discount(period.Payment)
            );
    }

    private static string Name(Leg leg) =>
        leg switch
        {
            { Payoff: Payoff.InAdvance } => "settlement",
            { Payoff: Payoff.Caplet or Payoff.Floorlet } => "intrinsic",
            { RepaysPrincipal: true } => "coupon",
            { Coupon: FixedCoupon } => "fixed",
            { IsOtherLeg: true } => "other",
            _ => "floating",
        };
}
