using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>The quotes of the markets in between two days, for theta and the P&amp;L explain.</summary>
internal static class ShiftedQuotes
{
    private const int LongestCms = 50;

    /// <summary>
    /// The quotes rolled to a later date: forward curves, and forecasts as the fixings in between. Vol quotes stay.
    /// </summary>
    public static MarketData RolledTo(this DayMarkets markets, DateOnly date)
    {
        var data = markets.Screened;
        var forecasts = markets.All.SelectMany(market => ForecastFixings(market.Rates, date)).ToList();
        var replaced = forecasts.Select(f => (f.Index, f.Date)).ToHashSet();
        return data with
        {
            Date = date,
            Curves = new RolledCurves([.. markets.Curves.Built.Select(built => built.Curve.RolledTo(date))]),
            Fixings = [.. data.Fixings.Where(f => !replaced.Contains((f.Index, f.Date))), .. forecasts],
        };
    }

    /// <summary>
    /// The earlier smiles, each moved in parallel to the later ATM vol. A smile that has no counterpart comes whole,
    /// and so counts as a move of the ATM vol.
    /// </summary>
    public static MarketData WithAtmVolsOf(this DayMarkets earlier, DayMarkets later) =>
        later.Screened with
        {
            SwaptionVols = Merge(
                earlier.Screened.SwaptionVols,
                later.Screened.SwaptionVols,
                q => (q.Index, q.Expiry, q.Tenor),
                (node, old, _) =>
                {
                    var (from, to) = (
                        earlier.Node(node.Index, node.Expiry, node.Tenor)?.Smile,
                        later.Node(node.Index, node.Expiry, node.Tenor)?.Smile
                    );
                    if (from is null || to is null)
                        return null;
                    return old.ConvertAll(q =>
                        q.VolType.Of(q.Vol, q.Shift).Basis is var basis
                            ? q with
                            {
                                Vol = q.Vol + (to.At(0, basis) - from.At(0, basis)),
                            }
                            : q
                    );
                },
                q => q.Vol
            ),
            CapVols = Merge(
                earlier.Screened.CapVols,
                later.Screened.CapVols,
                q => (q.Index, q.Maturity),
                (_, old, now) =>
                {
                    // The ATM cap's move; without one, the mean move of the strikes.
                    var moves = old.Join(
                            now,
                            q => (q.Strike, q.VolType, q.Shift),
                            q => (q.Strike, q.VolType, q.Shift),
                            (a, b) => (a.Strike, By: b.Vol - a.Vol)
                        )
                        .ToList();
                    if (moves.Count == 0 || old.DistinctBy(q => (q.VolType, q.Shift)).Count() > 1)
                        return null;
                    var by = moves.Exists(m => m.Strike is null)
                        ? moves.Find(m => m.Strike is null).By
                        : moves.Average(m => m.By);
                    return old.ConvertAll(q => q with { Vol = q.Vol + by });
                },
                q => q.Vol
            ),
        };

    public static SmileFit? Node(this DayMarkets markets, string index, Tenor expiry, Tenor tenor) =>
        markets.Settings.Markets.GetValueOrDefault(index)?.Index.Name == index
            ? markets[index]
                .Swaptions.OrNull?.Nodes.FirstOrDefault(node =>
                    node.Smile.Expiry == expiry && node.Smile.Tenor == tenor
                )
            : null;

    private static List<TQuote> Merge<TQuote, TKey>(
        IEnumerable<TQuote> earlier,
        IEnumerable<TQuote> later,
        Func<TQuote, TKey> node,
        Func<TKey, List<TQuote>, List<TQuote>, List<TQuote>?> move,
        Func<TQuote, double> vol
    )
    {
        var old = earlier.ToLookup(node);
        return
        [
            .. later
                .GroupBy(node)
                .SelectMany(now =>
                    old.Contains(now.Key)
                    && Outcome.Of(() => move(now.Key, [.. old[now.Key]], [.. now]) ?? []).OrNull is { Count: > 0 } moved
                    && moved.TrueForAll(q => vol(q) > 0)
                        ? moved
                        : [.. now]
                ),
        ];
    }

    private static IEnumerable<Fixing> ForecastFixings(Rates rates, DateOnly until)
    {
        var (index, calendar) = (rates.Index, rates.Index.Calendar);
        if (rates.ForwardCurve.Failure is not null)
            yield break;
        for (var day = calendar.Following(rates.Today); day < until; day = calendar.Advance(day, 1))
        {
            var start = index.IsOvernight
                ? day
                : index.PaymentCalendar.Following(calendar.Advance(day, index.FixingLag));
            var end = index.IsOvernight ? calendar.Advance(day, 1) : index.Maturity(start);
            var period = new Period(day, start, end, end, index.Floating.DayCount.YearFraction(start, end), 1);
            yield return new Fixing(day, index.Name, FloatingCoupon.On(index).Rate(period, rates));

            var swapFixing = period with { Start = index.IsOvernight ? index.Spot(day) : start };
            for (var years = 1; years <= LongestCms && rates.DiscountCurve.Failure is null; years++)
            {
                var swap = new CmsCoupon(index, Tenor.FromMonths(12 * years), 0);
                if (BusinessCalendar.Covers(day.AddYears(years + 1)))
                    yield return new Fixing(day, swap.Name, swap.Rate(swapFixing, rates));
            }
        }
    }
}
