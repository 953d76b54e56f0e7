namespace BatchValuation.Valuation.Settings;

/// <summary>The <c>Var</c> section.</summary>
/// <param name="Days">How many scenarios.</param>
/// <param name="Until">The end of a fixed window, for stressed VaR.</param>
internal sealed record VarSettings(int Days, double Confidence, double ShortfallConfidence, DateOnly? Until)
{
    /// <summary>Null switches it off.</summary>
    public static VarSettings? Read(SettingsNode node) =>
        node.Exists
            ? new(
                node["Days"].Integer(1, 2500) ?? 250,
                node["Confidence"].Decimal(0.5, 0.9999) ?? 0.99,
                node["ShortfallConfidence"].Decimal(0.5, 0.9999) ?? 0.975,
                node["Until"].Date()
            )
            : null;

    public DateOnly End(DateOnly today) => Until < today ? Until.Value : today;

    /// <summary>Enough calendar days to hold the scenarios' business days and the one before them.</summary>
    public IEnumerable<DateOnly> Window(DateOnly today) =>
        Enumerable.Range(0, (Days * 3 / 2) + 15).Select(back => End(today).AddDays(-back));
}
