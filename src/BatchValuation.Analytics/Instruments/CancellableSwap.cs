namespace BatchValuation.Analytics.Instruments;

/// <summary>A swap that its holder may end early: the swap, and the option to enter its opposite.</summary>
internal sealed record CancellableSwap(Swap Swap, Swaption Cancellation) : Product
{
    public override string Description => "a cancellable swap";

    /// <param name="rights">The dates on which it can be ended, as an option on the swap itself.</param>
    public static CancellableSwap Of(Swaption rights) =>
        new(rights.Swap, rights with { Swap = rights.Swap with { Direction = (Direction)(-(int)rights.Swap.Direction) } });

    public override bool HasExpired(DateOnly today) => Swap.HasExpired(today);
}
