namespace BatchValuation.Analytics;

/// <summary>Something a user should know about a result that still stands.</summary>
internal sealed record Notice(WarningCode Code, string Message)
{
    /// <summary>By how much the rates or the normal vols that it is about may be wrong.</summary>
    public double? Doubt { get; init; }

    /// <summary>For a doubt about one quote of a smile: its strike less the forward.</summary>
    public double? Offset { get; init; }

    /// <summary>By how much the price may be wrong.</summary>
    public double? Amount { get; init; }
}
