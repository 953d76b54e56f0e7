using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Markets;

/// <summary>Finds surfaces that repeat the previous day's, as they do when a feed is stuck.</summary>
internal static class StaleQuotes
{
    // About the share by which vols move in a day.
    private const double UsualMove = 0.02;

    /// <summary>A quoted forward is no part of the comparison: it may come from a feed that works.</summary>
    public static IEnumerable<WarningRow> Warnings(MarketData data) =>
        [
            .. Unchanged(
                SmileKind.Swaption,
                data.SwaptionVols,
                data.PreviousSwaptionVols,
                q => (q.Index, q.Date),
                q => (q.Expiry, q.Tenor, q.Offset ?? (q.Strike - q.Forward ?? q.Strike), q.Vol)
            ),
            .. Unchanged(
                SmileKind.Caplet,
                data.CapVols,
                data.PreviousCapVols,
                q => (q.Index, q.Date),
                q => (q.Maturity, default, q.Strike, q.Vol)
            ),
        ];

    private static IEnumerable<WarningRow> Unchanged<TQuote>(
        SmileKind kind,
        IEnumerable<TQuote> today,
        IEnumerable<TQuote> earlier,
        Func<TQuote, (string Index, DateOnly Date)> surface,
        Func<TQuote, (Tenor, Tenor, double? Strike, double)> content
    )
    {
        var before = earlier.GroupBy(surface).ToLookup(day => day.Key.Index);
        foreach (var now in today.GroupBy(q => surface(q).Index).OrderBy(now => now.Key, StringComparer.Ordinal))
        {
            if (
                before[now.Key].MaxBy(day => day.Key.Date) is { } last
                && last.Select(Rounded).ToHashSet().IsSupersetOf(now.Select(Rounded))
            )
            {
                yield return new UnweighedWarning(
                    WarningCode.SurfaceUnchanged,
                    $"{now.Key} {kind.Name()}",
                    $"all {now.Count()} vols are unchanged since {last.Key.Date:O}",
                    QuoteDoubt.OfSurface(now.Key, kind, UsualMove)
                );
            }
        }

        (Tenor, Tenor, double?, double) Rounded(TQuote quote) =>
            content(quote) is var key && key.Strike is { } strike ? key with { Strike = Math.Round(strike, 7) } : key;
    }
}
