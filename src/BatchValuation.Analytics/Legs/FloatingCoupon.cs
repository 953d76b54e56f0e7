using System.Runtime.CompilerServices;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A coupon that is forecast as the simple forward over its period. Its kinds differ in how they fix.
/// </summary>
internal abstract record FloatingCoupon(RateIndex Index) : Coupon
{
    /// <summary>The coupon of the index's own swaps.</summary>
    public static FloatingCoupon On(RateIndex index) =>
        index.IsOvernight ? new OvernightCoupon(index) : new TermCoupon(index);

    // Nearly all periods lie ahead, and take no virtual call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public sealed override Projection Project(in Period period, Rates rates)
    {
        var liesAhead = period.Fixing > rates.Today && period.Start > rates.Today && period.End > period.Start;
        return liesAhead ? Projection.Growing(period, 1, period.Start) : ProjectBegun(period, rates);
    }

    public sealed override LegValue Value(ReadOnlySpan<Period> periods, Rates rates)
    {
        var (floating, annuity) = (0.0, 0.0);
        foreach (ref readonly var period in periods)
        {
            if (period.Payment <= rates.Today)
                continue;

            var weight = rates.Annuity(period);
            floating += weight * Project(period, rates).Rate(rates);
            annuity += weight;
        }

        return new LegValue(floating, annuity);
    }

    public sealed override void AddSlopes(
        ReadOnlySpan<Period> periods,
        double floatingWeight,
        double annuityWeight,
        Gradient gradient
    )
    {
        var rates = gradient.Rates;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment <= rates.Today)
                continue;

            var annuity = rates.Annuity(period);
            var projection = Project(period, rates);
            var rate = projection.Rate(rates);
            gradient.AddFlow(period.Payment, annuity * ((floatingWeight * rate) + annuityWeight));
            projection.AddSlopes(rate, floatingWeight * annuity, gradient);
        }
    }

    /// <summary>For a period whose fixing date or start has come.</summary>
    protected abstract Projection ProjectBegun(in Period period, Rates rates);
}
