using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

/// <summary>Fixed against floating. The spread is added to each floating coupon, without compounding.</summary>
internal sealed record Swap(Direction Direction, double FixedRate, double Spread, Period[] Fixed, Period[] Floating, double TenorYears) : Product
{
    public Swap(LegTerms terms, Direction direction, double fixedRate, double spread = 0)
        : this(direction, fixedRate, spread, terms.FixedPeriods(), terms.FloatingPeriods(), terms.TenorYears) =>
        FixedDayCount = terms.Own?.Fixed.DayCount;

    /// <summary>Null where it is the index's.</summary>
    public DayCount? FixedDayCount { get; init; }

    public override string Description => "a swap";

    public override bool HasExpired(DateOnly today) => Fixed[^1].Payment <= today && Floating[^1].Payment <= today;
}
