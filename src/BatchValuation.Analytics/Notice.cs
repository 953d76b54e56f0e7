namespace BatchValuation.Analytics;

/// <summary>
/// Something a user should know about a result that still stands. Codes are listed in docs/warnings.md.
/// </summary>
internal sealed record Notice(string Code, string Message);
