using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>It has no index, so the leg's margin is its whole rate.</summary>
internal sealed record FixedCoupon : Coupon
{
    public static FixedCoupon Instance { get; } = new();

    public override Projection Project(in Period period, Rates rates) => Projection.Fixed(0, period.Start);

    public override LegValue Value(ReadOnlySpan<Period> periods, Rates rates)
    {
        var annuity = 0.0;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment > rates.Today)
                annuity += rates.Annuity(period);
        }

        return new LegValue(0, annuity);
    }

    public override void AddSlopes(
        ReadOnlySpan<Period> periods,
        double floatingWeight,
        double annuityWeight,
        Gradient gradient
    )
    {
        var rates = gradient.Rates;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment > rates.Today)
                gradient.AddFlow(period.Payment, annuityWeight * rates.Annuity(period));
        }
    }
}
