using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>Any legs that pay in arrears: what is more than a plain swap, bond or cap, and holds no right to exercise.</summary>
internal sealed record Structure(string Kind, Leg[] Parts) : Product
{
    public override string Description => IsOptional ? $"{Kind} that takes a vol" : $"{Kind} with coupon terms";

    public override Leg[] Legs => Parts;

    public bool IsOptional => Array.Exists(Parts, leg => leg.IsOptional);

    public override bool HasExpired(DateOnly today) => Array.TrueForAll(Parts, leg => leg.LastPayment <= today);
}
