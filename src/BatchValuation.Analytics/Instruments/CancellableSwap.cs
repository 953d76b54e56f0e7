using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A swap that its holder may end early: the swap, and the option to enter its opposite.</summary>
internal sealed record CancellableSwap(Swap Swap, Swaption Cancellation) : Product
{
    public override string Description => "a cancellable swap";

    public override Leg[] Legs => Swap.Legs;

    /// <param name="rights">The dates on which it can be ended, as an option on the swap itself.</param>
    public static CancellableSwap Of(Swaption rights) =>
        new(rights.Swap, rights with { Swap = rights.Swap.Opposite() });

    public override bool HasExpired(DateOnly today) => Swap.HasExpired(today);
}
