namespace BatchValuation.Valuation;

/// <summary>Usage, settings or input were refused, and nothing was changed.</summary>
internal sealed class RefusedException(string summary, IReadOnlyList<string>? faults = null)
    : Exception(string.Join("\n  ", [summary, .. faults ?? []]))
{
    public string Summary => summary;

    public IReadOnlyList<string> Faults => faults ?? [];
}
