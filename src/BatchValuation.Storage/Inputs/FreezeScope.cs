using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Storage.Inputs;

/// <summary>What to freeze.</summary>
/// <param name="Markets">The indices to take; null for all.</param>
/// <param name="Settings">They say which earlier days and which FX rates are needed; null for none.</param>
/// <param name="PreviousDate">That of the run that P&amp;L is explained against.</param>
internal sealed record FreezeScope(
    DateOnly Date,
    string[]? Markets,
    bool WithBook,
    ValuationSettings? Settings = null,
    DateOnly? PreviousDate = null
)
{
    /// <summary>Fixings are taken from this day at the latest.</summary>
    public DateOnly? FirstFixing { get; init; }

    /// <summary>Those whose earlier ATM vols are needed.</summary>
    public string[] HistoryIndices =>
        [
            .. InScope
                .Where(market => market.Backbone is not null || VarDates.Length > 0)
                .Select(market => market.SwaptionVolsFrom),
        ];

    /// <summary>The earlier days whose quotes bear on today's figures.</summary>
    public DateOnly[] HistoryDates =>
        [
            .. Enumerable
                .Range(1, Math.Max(BackboneDays, ScreeningDays))
                .Select(back => Date.AddDays(-back))
                .Union(VarDates),
        ];

    public DateOnly[] VarDates =>
        WithBook && Settings?.Var is { } risk ? [.. risk.Window(Date).Where(day => day < Date)] : [];

    public string[] OvernightIndices =>
        [
            .. (Settings?.Markets.Values ?? [])
                .Where(market => market.Index.IsOvernight)
                .Select(market => market.Index.Name),
        ];

    public DateOnly[] FxDates =>
        WithBook && Settings?.ReportingCurrency is not null
            ? [.. new[] { Date, PreviousDate }.OfType<DateOnly>().Union(VarDates)]
            : [];

    private int BackboneDays => InScope.Max(market => market.Backbone?.Days) ?? 0;

    private int ScreeningDays => Settings?.ActsOnCurveOutliers == true ? MarketData.PreviousDays : 0;

    private IEnumerable<MarketSettings> InScope =>
        (Settings?.Markets.Values ?? []).Where(market => Markets?.Contains(market.Index.Name) != false);
}
