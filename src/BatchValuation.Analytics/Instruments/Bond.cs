namespace BatchValuation.Analytics.Instruments;

/// <summary>A default-free bond. Each change of notional is paid with the coupon before it, and the rest at the end.</summary>
/// <param name="Rate">The coupon, or a floating bond's spread over the index.</param>
internal sealed record Bond(bool IsFloating, double Rate, Period[] Periods) : Product
{
    public override string Description => "a bond";

    public static Bond Zero(LegTerms terms) => new(false, 0, terms.FixedPeriods()[^1..]);

    public static Bond Fixed(LegTerms terms, double coupon) => new(false, coupon, terms.FixedPeriods());

    public static Bond Floating(LegTerms terms, double spread) => new(true, spread, terms.FloatingPeriods());

    /// <summary>The principal repaid at the end of a period.</summary>
    public double Redemption(int period) => Periods[period].Notional - (period + 1 < Periods.Length ? Periods[period + 1].Notional : 0);

    public override bool HasExpired(DateOnly today) => Periods[^1].Payment <= today;
}
