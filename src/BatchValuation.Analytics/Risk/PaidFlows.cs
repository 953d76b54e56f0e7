using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Analytics.Risk;

internal static class PaidFlows
{
    /// <summary>What the long side received after one date, up to and including the rates' own. Exercise is not a flow.</summary>
    public static double Since(DateOnly since, Product product, Rates rates)
    {
        switch (product)
        {
            case Swap swap:
                var sum = 0.0;
                foreach (ref readonly var period in swap.Floating.AsSpan())
                    sum += IsPaid(period) ? Amount(period, rates.Rate(period) + swap.Spread) : 0;
                foreach (ref readonly var period in swap.Fixed.AsSpan())
                    sum -= IsPaid(period) ? Amount(period, swap.FixedRate) : 0;
                return (int)swap.Direction * sum;
            case CancellableSwap cancellable:
                return Since(since, cancellable.Swap, rates);
            case Fra fra when IsPaid(fra.Period):
                var rate = rates.Rate(fra.Period);
                return (int)fra.Direction * Amount(fra.Period, rate - fra.FixedRate) / (1 + (fra.Period.Accrual * rate));
            case CapFloor cap:
                return Sum(cap.Periods, since, rates, (p, _) => Amount(p, Math.Max((int)cap.Type * (rates.Rate(p) - cap.Strike), 0)));
            case Bond bond:
                return Sum(bond.Periods, since, rates, (p, i) => Amount(p, bond.Rate + (bond.IsFloating ? rates.Rate(p) : 0)) + bond.Redemption(i));
            default:
                return 0;
        }

        bool IsPaid(in Period period) => period.Payment > since && period.Payment <= rates.Today;
    }

    private static double Amount(in Period period, double rate) => period.Notional * period.Accrual * rate;

    private static double Sum(Period[] periods, DateOnly since, Rates rates, Func<Period, int, double> amount) =>
        periods.Select((period, i) => period.Payment > since && period.Payment <= rates.Today ? amount(period, i) : 0).Sum();
}
