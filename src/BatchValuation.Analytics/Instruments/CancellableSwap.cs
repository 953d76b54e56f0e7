using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A swap that its holder may end early: the swap, and the option to enter its opposite.</summary>
internal sealed record CancellableSwap(Swap Swap, Swaption Cancellation) : Product
{
    public override string Description => "a cancellable swap";

    public override Leg[] Legs => Swap.Legs;

    public override Swaption Option => Cancellation;

    /// <param name="rights">The dates on which it can be ended, as an option on the swap itself.</param>
    public static CancellableSwap Of(Swaption rights) =>
        new(rights.Swap, rights with { Swap = rights.Swap.Opposite() });

    public override bool HasExpired(DateOnly today) => Swap.HasExpired(today);

    /// <summary>The periods that are still paid after a cancellation; null if there are none.</summary>
    public Swap? Until(Exercise cancellation) =>
        cancellation.FirstFixed == 0
            ? null
            : Swap with
            {
                Fixed = Swap.Fixed.Before(cancellation.FirstFixed),
                Floating = Swap.Floating.Before(cancellation.FirstFloating),
            };
}
