namespace BatchValuation.Analytics;

/// <summary>Something a user should know about a result that still stands.</summary>
internal sealed record Notice(WarningCode Code, string Message);
