namespace BatchValuation.Storage.Runs;

/// <summary>What exercising was worth on a past date, under a hash of all that the verdict depends on.</summary>
internal sealed record RememberedCheck(string Key, double? Gain, bool IsBest, string? Caveat);
