using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;

namespace BatchValuation.Valuation.Trades;

/// <summary>Resolves a trade that has coupon terms into its legs.</summary>
internal static class Structures
{
    public static Structure Resolve(Trade trade, LegTerms terms, IConventions conventions)
    {
        var (floating, side) = (new FloatingLegs(trade, terms, conventions), (int)(trade.Direction ?? Direction.Payer));
        Leg[] legs = trade.Type switch
        {
            TradeType.Swap => [.. floating.Coupons(side), .. Fixed(trade, terms, -side)],
            TradeType.BasisSwap => [.. floating.Coupons(1), Other(trade, terms, conventions)],
            TradeType.Cap => [.. floating.Options(Payoff.Caplet, 1)],
            TradeType.Floor => [.. floating.Options(Payoff.Floorlet, 1)],
            TradeType.Collar => [.. floating.Options(Payoff.Caplet, 1), .. floating.Options(Payoff.Floorlet, -1)],
            TradeType.FixedBond => WithPrincipal([.. Fixed(trade, terms, 1)]),
            _ => WithPrincipal([.. floating.Coupons(1)]),
        };
        return new Structure($"a {trade.Type.Name()}", legs);
    }

    private static IEnumerable<Leg> Fixed(Trade trade, LegTerms terms, int sign)
    {
        var leg = terms.FixedLeg(trade.Strike!.Value, sign);
        if (trade.ZeroCoupon is ZeroCouponLegs.Both or ZeroCouponLegs.Fixed)
            return [PaidOnce(leg)];
        var rates = FloatingLegs.Stepped(leg.Periods, trade.Strike, trade.Strikes, "the strike");
        return FloatingLegs.Joined(leg.Periods, i => leg with { Margin = rates[i]!.Value });
    }

    // It compounds as often as it would otherwise pay. Its margin is the simple rate that gives as much.
    private static Leg PaidOnce(Leg leg)
    {
        var (growth, years) = (
            leg.Periods.Aggregate(1.0, (so, period) => so * (1 + (leg.Margin * period.Accrual))),
            leg.Periods.Sum(period => period.Accrual)
        );
        return leg with
        {
            Periods = [leg.Periods[0] with { End = leg.Periods[^1].End, Payment = leg.LastPayment, Accrual = years }],
            Margin = (growth - 1) / years,
        };
    }

    private static Leg Other(Trade trade, LegTerms terms, IConventions conventions)
    {
        var index = conventions.Index(trade.OtherIndex!);
        if (index.Currency != terms.Index.Currency)
        {
            throw new ValuationException(
                Failure.BadTerm(
                    "other_index",
                    $"{index.Name} is not in {terms.Index.Currency}, and cross-currency swaps are not priced"
                )
            );
        }

        var own = new LegOverrides(
            trade.OtherTenor,
            trade.OtherDayCount,
            Products.Boundaries(trade, trade.OtherDates),
            trade.OtherPayments?.Dates()
        );
        var leg = (
            terms with
            {
                Index = index,
                Own = terms.Own with { Floating = own, Fixed = new LegOverrides(terms.Index.Fixed.Tenor) },
            }
        ).FloatingLeg(trade.OtherSpread ?? 0, -1);
        return leg with { Options = new LegOptions { OtherIndex = index.Name } };
    }

    private static Leg[] WithPrincipal(Leg[] coupons) =>
        [
            .. coupons,
            new Leg(FixedCoupon.Instance, [.. coupons.SelectMany(leg => leg.Periods)], 0) { RepaysPrincipal = true },
        ];
}
