namespace BatchValuation.Analytics.Instruments;

/// <summary>A trade with its schedules resolved, as the long side holds it. Engines and risk share it.</summary>
internal abstract record Product
{
    /// <summary>What to call it when an engine refuses it: "a swap".</summary>
    public abstract string Description { get; }

    /// <summary>True once nothing is left to pay or exercise.</summary>
    public abstract bool HasExpired(DateOnly today);
}

/// <summary>The side of the fixed rate. The value is the sign of the floating leg.</summary>
internal enum Direction
{
    Receiver = -1,
    Payer = 1,
}
