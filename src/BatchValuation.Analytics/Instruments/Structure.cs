using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>
/// Legs that do not make a plain swap, bond or cap, such as a collar or a CMS swap. It has no exercise rights.
/// </summary>
internal sealed record Structure(string Kind, Leg[] Parts) : Product
{
    public override string Description => IsOptional ? $"{Kind} that takes a vol" : $"{Kind} with coupon terms";

    public override Leg[] Legs => Parts;

    public bool IsOptional => Array.Exists(Parts, leg => leg.IsOptional);

    public override bool HasExpired(DateOnly today) => Array.TrueForAll(Parts, leg => leg.LastPayment <= today);
}
