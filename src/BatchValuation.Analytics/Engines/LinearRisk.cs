using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Engines;

/// <summary>The derivatives of discounted cash flows.</summary>
internal static class LinearRisk
{
    public static Greeks Add(Product product, Gradient gradient)
    {
        if (product is Fra fra)
            return Add(fra, gradient);
        if (product is Structure structure)
            return structure.Parts.Aggregate(new Greeks(0, 0), (sum, leg) => sum + Add(leg, gradient));

        foreach (var leg in product.Legs)
            leg.AddNpvSlopes(gradient);

        return product is Swap swap
            ? new Greeks((int)swap.Direction * swap.Fixed.Value(gradient.Rates).Annuity, 0)
            : default;
    }

    /// <summary>A leg's delta is by a parallel move of the rates that have yet to fix.</summary>
    public static Greeks Add(Leg leg, Gradient gradient)
    {
        leg.AddNpvSlopes(gradient);
        var rates = gradient.Rates;
        var open = leg.Periods.Where(period => period.Payment > rates.Today && !leg.Coupon.IsFixed(period, rates));
        var discount = rates.DiscountCurveOf(leg.Currency);
        return new Greeks(leg.Sign * leg.Gearing * open.Sum(period => period.Annuity(discount.Value)), 0);
    }

    private static Greeks Add(Fra fra, Gradient gradient)
    {
        var (rates, period) = (gradient.Rates, fra.Period);
        var projection = fra.Leg.Coupon.Project(period, rates);
        var rate = projection.Rate();
        var growth = 1 + (period.Accrual * rate);
        var annuity = (int)fra.Direction * rates.Annuity(period) / growth;
        gradient.AddFlow(period.Payment, annuity * (rate - fra.FixedRate));
        projection.AddSlopes(rate, annuity * (1 + (period.Accrual * fra.FixedRate)) / growth, gradient);
        return new Greeks(projection.IsFixed ? 0 : annuity, 0);
    }
}
