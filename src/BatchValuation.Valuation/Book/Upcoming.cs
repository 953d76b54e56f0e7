using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Book;

/// <summary>What is due on a trade in the next days.</summary>
internal static class Upcoming
{
    public static void Add(List<UpcomingRow> rows, Holding holding, Rates rates, int days)
    {
        var (today, last) = (rates.Today, rates.Today.AddDays(days));
        var (product, first) = (holding.LiveProduct(today), rows.Count);
        foreach (var exercise in product?.Option?.Exercises ?? [])
        {
            var isEuropean = product is Swaption { Style: ExerciseStyle.European };
            var isInner = product!.Option!.American is not null && exercise != product.Option.Exercises[^1];
            if (IsDue(exercise.Date) && !isInner)
            {
                rows.Add(
                    Row(exercise.Date, isEuropean ? DueKind.Expiry : DueKind.Exercise, null) with
                    {
                        MoneynessBp = MoneynessBp(product.Option, exercise, rates),
                    }
                );
            }
        }

        SortedSet<DateOnly>? payments = null;
        foreach (var leg in product?.Legs ?? [])
        {
            for (var i = 0; i < leg.Periods.Length && leg.Periods[i].Fixing <= last; i++)
            {
                var period = leg.Periods[i];
                if (leg.Coupon is TermCoupon or ConvexCoupon)
                    AddFixing(period);
                foreach (var reset in (leg.Coupon as CompoundedCoupon)?.Within(period) ?? [])
                    AddFixing(reset);
                if (IsDue(period.Payment))
                    (payments ??= []).Add(period.Payment);
            }
        }

        foreach (var payment in holding.Payments)
        {
            if (IsDue(payment.Date))
                (payments ??= []).Add(payment.Date);
        }

        if (payments is null)
            return;

        foreach (var date in payments)
            rows.Add(Row(date, DueKind.Payment, Amount(holding, date, rates)));

        // Two legs may fix on one day.
        void AddFixing(Period period)
        {
            if (
                IsDue(period.Fixing)
                && Row(period.Fixing, DueKind.Fixing, null) is var row
                && rows.IndexOf(row, first) < 0
            )
            {
                rows.Add(row);
            }
        }

        bool IsDue(DateOnly date) => date > today && date <= last;

        UpcomingRow Row(DateOnly due, DueKind what, double? amount) =>
            new(holding.Terms.TradeId, due, what, amount, holding.Terms.Book, rates.Index.Currency);
    }

    // A straddle is in the money on either side.
    private static double? MoneynessBp(Swaption option, Exercise exercise, Rates rates)
    {
        try
        {
            var swap = option.Underlying(exercise);
            var legs = rates.Value(swap);
            var moneyness = 1e4 * legs.Npv(swap) / legs.Annuity;
            return !double.IsFinite(moneyness) ? null
                : option.IsStraddle ? Math.Abs(moneyness)
                : moneyness;
        }
        catch (ValuationException)
        {
            return null;
        }
    }

    // A payment is due even on a day without the quotes to forecast it.
    private static double? Amount(Holding holding, DateOnly date, Rates rates)
    {
        try
        {
            return holding.Coupons(date.AddDays(-1), date, rates)
                + holding.Payments.Where(p => p.Date == date).Sum(p => p.Amount);
        }
        catch (ValuationException)
        {
            return null;
        }
    }
}
