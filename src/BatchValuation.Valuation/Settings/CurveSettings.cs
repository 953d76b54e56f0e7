namespace BatchValuation.Valuation.Settings;

internal enum CurveOutlierAction
{
    Warn,
    Exclude,
    Fail,
}

/// <summary>A member of <c>Curves</c>, or what <c>Controls</c> says for all curves.</summary>
internal sealed record CurveSettings(CurveOutlierAction Outliers, double OutlierTolerance)
{
    /// <summary>The market whose conventions its par quotes follow, where the settings name one.</summary>
    public MarketSettings? Market { get; init; }

    public static CurveSettings ReadUsual(SettingsNode controls) =>
        new CurveSettings(CurveOutlierAction.Warn, 15e-4).With(controls["CurveOutliers"], controls["CurveOutlierBp"]);

    public CurveSettings Read(SettingsNode node, IReadOnlyDictionary<string, MarketSettings> markets) =>
        With(node["Outliers"], node["OutlierBp"]) with
        {
            Market = node["Index"].OneOf(markets),
        };

    private CurveSettings With(SettingsNode action, SettingsNode bp) =>
        new(action.Choice<CurveOutlierAction>() ?? Outliers, (bp.Number(1, 10_000) / 1e4) ?? OutlierTolerance);
}
