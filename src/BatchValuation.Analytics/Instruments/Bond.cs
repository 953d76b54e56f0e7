using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A default-free bond: one leg that also repays its notional.</summary>
internal sealed record Bond : Product
{
    public Bond(Leg coupons) => Leg = coupons with { RepaysPrincipal = true };

    public Leg Leg { get; }

    public override string Description => "a bond";

    public override Leg[] Legs => [Leg];

    public static Bond Zero(LegTerms terms)
    {
        var leg = terms.FixedLeg();
        return new Bond(leg.From(leg.Periods.Length - 1));
    }

    public override bool HasExpired(DateOnly today) => Leg.LastPayment <= today;
}
