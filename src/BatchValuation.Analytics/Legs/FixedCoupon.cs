using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>A fixed rate. The coupon's own rate is zero, and the leg's margin holds the fixed rate.</summary>
internal sealed record FixedCoupon : Coupon
{
    public static FixedCoupon Instance { get; } = new();

    public override Projection Project(in Period period, Rates rates) => Projection.Fixed(0, period.Start);

    public override LegValue Value(ReadOnlySpan<Period> periods, Outcome<DiscountCurve> discount, Rates rates)
    {
        var annuity = 0.0;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment > rates.Today)
                annuity += period.Annuity(discount.Value);
        }

        return new LegValue(0, annuity);
    }

    public override void AddSlopes(
        ReadOnlySpan<Period> periods,
        Outcome<DiscountCurve> discount,
        double floatingWeight,
        double annuityWeight,
        Gradient gradient
    )
    {
        var today = gradient.Rates.Today;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment > today)
                gradient.AddFlow(discount.Value, period.Payment, annuityWeight * period.Annuity(discount.Value));
        }
    }
}
