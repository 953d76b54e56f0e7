using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Valuation.Book;

/// <summary>One payment still to come, with the sign of the holder's position.</summary>
/// <param name="Rate">Fixed, known or forecast; null for principal.</param>
internal sealed record CashFlowRow(string Leg, DateOnly Start, DateOnly End, DateOnly Payment, double Notional, double? Rate, double Amount, double DiscountFactor)
{
    public double PresentValue => Amount * DiscountFactor;
}

/// <summary>A product's flows on today's forwards, for showing. An option gives those of its underlying, a cap its intrinsic ones.</summary>
internal static class CashFlowTable
{
    public static List<CashFlowRow> Of(Product product, int sign, Rates rates)
    {
        return [.. Flows(product).OrderBy(flow => flow.Payment)];

        IEnumerable<CashFlowRow> Flows(Product of) => of switch
        {
            Swaption option => Flows(option.Underlying(option.Exercises.FirstOrDefault(e => e.Date >= rates.Today, option.Exercises[^1]))),
            CancellableSwap cancellable => Flows(cancellable.Swap),
            Swap swap => Leg("fixed", swap.Fixed, _ => swap.FixedRate, rate => -(int)swap.Direction * rate)
                .Concat(Leg("floating", swap.Floating, p => rates.Rate(p) + swap.Spread, rate => (int)swap.Direction * rate)),
            Fra fra => Leg("settlement", [fra.Period], p => rates.Rate(p), rate => (int)fra.Direction * (rate - fra.FixedRate) / (1 + (fra.Period.Accrual * rate))),
            CapFloor cap => Leg("intrinsic", cap.Periods, p => rates.Rate(p), rate => Math.Max((int)cap.Type * (rate - cap.Strike), 0)),
            Bond bond => Leg("coupon", bond.Periods, p => bond.Rate + (bond.IsFloating ? rates.Rate(p) : 0), rate => rate).Where(flow => flow.Amount != 0)
                .Concat(bond.Periods.Index().Where(p => p.Item.Payment > rates.Today && bond.Redemption(p.Index) != 0)
                    .Select(p => Row("principal", p.Item, null, bond.Redemption(p.Index)))),
            _ => [],
        };

        IEnumerable<CashFlowRow> Leg(string name, Period[] periods, Func<Period, double> rate, Func<double, double> paid) =>
            periods.Where(p => p.Payment > rates.Today).Select(p => Row(name, p, rate(p), p.Notional * p.Accrual * paid(rate(p))));

        CashFlowRow Row(string leg, Period p, double? rate, double amount) =>
            new(leg, p.Start, p.End, p.Payment, p.Notional, rate, (sign * amount) + 0.0, rates.Discount(p.Payment));
    }
}
