using System.Text.RegularExpressions;
using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// The failures that come of quotes that never arrived, and not of bad ones. Only these let a value be carried.
/// </summary>
internal static partial class AbsentQuotes
{
    public static string Curve(string name, DateOnly date) => $"curve {name} has no quotes for {date:O}";

    public static string SwaptionVols(Rates rates) => $"{rates.Index.Name} has no swaption vols for {rates.Today:O}";

    public static string CapVols(Rates rates) => $"{rates.Index.Name} has no cap vols for {rates.Today:O}";

    /// <summary>The absence of quotes or of a fixing that a stored failure names, if any.</summary>
    public static string? NamedIn(string failure) =>
        Absence().Match(failure) is { Success: true } match ? match.Value : null;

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

    [GeneratedRegex(
        @"(curve \S+ has no quotes|\S+ has no (swaption|cap) vols) for [\d-]+|the \S+ fixing of [\d-]+ is missing"
    )]
    private static partial Regex Absence();
}
