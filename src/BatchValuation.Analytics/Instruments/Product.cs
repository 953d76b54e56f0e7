using BatchValuation.Analytics.Legs;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A trade with its schedules resolved, as the long side holds it. Engines and risk share it.</summary>
internal abstract record Product
{
    /// <summary>What to call it when an engine refuses it: "a swap".</summary>
    public abstract string Description { get; }

    /// <summary>What it pays as it stands. An option on a swap has none until it is exercised.</summary>
    public abstract Leg[] Legs { get; }

    /// <summary>True once nothing is left to pay or exercise.</summary>
    public abstract bool HasExpired(DateOnly today);

    /// <summary>The right to enter a swap that it holds, if any.</summary>
    public virtual Swaption? Option => null;

    /// <summary>The legs whose cash flows describe it.</summary>
    public virtual Leg[] UnderlyingLegs(DateOnly today) => Legs;
}

/// <summary>The side of the fixed rate. The value is the sign of the floating leg.</summary>
internal enum Direction
{
    Receiver = -1,
    Payer = 1,

    /// <summary>Only a trade has this direction. Its product is a payer swaption with <c>IsStraddle</c> set.</summary>
    Straddle = 2,
}
