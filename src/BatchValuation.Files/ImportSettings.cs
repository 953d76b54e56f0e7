using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files;

/// <summary>The <c>Import</c> section: what holds for every file that a host reads.</summary>
internal sealed class ImportSettings(SettingsNode node)
{
    public IReadOnlyList<string> IgnoredColumns { get; } = [.. node["IgnoreColumns"].Items().Select(item => item.Text()).OfType<string>()];
}
