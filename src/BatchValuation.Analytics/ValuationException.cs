namespace BatchValuation.Analytics;

/// <summary>
/// A curve, smile or trade has no sound value. The message names the cause and is fit to show a user.
/// </summary>
public sealed class ValuationException(string message) : Exception(message);
