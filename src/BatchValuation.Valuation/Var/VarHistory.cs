using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Var;

/// <summary>Turns the frozen history into daily changes.</summary>
internal static class VarHistory
{
    /// <summary>Oldest first. A family that skips a day has that day's change in its next one.</summary>
    public static List<DayMoves> Moves(DayMarkets markets, VarSettings settings)
    {
        var (data, window) = (markets.Screened, settings.Window(markets.Data.Date).ToHashSet());
        var curves = data.History.Curves.Concat(data.Curves).ToLookup(q => q.Date);
        var swaptions = data
            .History.SwaptionVols.Concat(data.SwaptionVols.Where(q => q.Offset is null or 0))
            .ToLookup(q => q.Date);
        var (caps, fixings) = (
            data.HistoryCapVols.Concat(data.CapVols).ToLookup(q => q.Date),
            data.Fixings.ToLookup(f => f.Date)
        );

        List<DayMoves> days = [];
        Dictionary<Family, Dictionary<string, Level>> latest = [];
        foreach (var date in window.Where(curves.Contains).Order())
        {
            var recentFixings = Futures.RecentFixings(fixings, date);
            var levels = DayLevels.Of(
                new MarketData(date, [.. curves[date]], [.. swaptions[date]], [.. caps[date]], recentFixings),
                markets.Settings
            );
            if (DayMoves.From(latest, levels, date) is { IsEmpty: false } moves)
                days.Add(moves);
            foreach (var (family, quotes) in levels)
                latest[family] = quotes;
        }
        return [.. days.TakeLast(settings.Days)];
    }

    /// <summary>Of too short a history, for all quotes or for some.</summary>
    public static IEnumerable<WarningRow> Warnings(MarketData today, List<DayMoves> days, VarSettings settings)
    {
        if (days.Count < settings.Days)
        {
            yield return new WarningRow(
                "var-history",
                "history",
                $"it has {days.Count} of the {settings.Days} days that value at risk asks for"
            );
        }

        // Holidays of its own take some twenty days of a year from a market.
        const double LeastShare = 0.9;
        foreach (
            var family in today
                .Curves.Select(Family.Of)
                .Union(today.SwaptionVols.Select(Family.Of))
                .Union(today.CapVols.Select(Family.Of))
        )
        {
            var count = days.Count(day => day.Has(family));
            if (count < LeastShare * days.Count)
            {
                yield return new WarningRow(
                    "var-history",
                    $"{family}",
                    $"they have a change on {count} of the {days.Count} days, and stand still on the others"
                );
            }
        }
    }
}
