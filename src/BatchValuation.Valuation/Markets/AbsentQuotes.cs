using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// The failures that come of quotes that never arrived, and not of bad ones. Only these let a value be carried.
/// </summary>
internal static class AbsentQuotes
{
    public static string Curve(string name, DateOnly date) => $"curve {name} has no quotes for {date:O}";

    public static string SwaptionVols(Rates rates) => $"{rates.Index.Name} has no swaption vols for {rates.Today:O}";

    public static string CapVols(Rates rates) => $"{rates.Index.Name} has no cap vols for {rates.Today:O}";

    /// <summary>Which of a market's absences a failure goes back to, if any.</summary>
    public static string? Behind(string failure, MarketSettings market, Rates rates)
    {
        string[] absences =
        [
            Curve(market.DiscountCurve, rates.Today),
            Curve(market.ForwardCurve, rates.Today),
            SwaptionVols(rates),
            CapVols(rates),
        ];
        return Array.Find(absences, absence => failure.Contains(absence, StringComparison.Ordinal));
    }
}
