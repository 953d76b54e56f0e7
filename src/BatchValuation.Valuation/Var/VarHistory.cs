using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Var;

/// <summary>The frozen history as daily changes.</summary>
/// <param name="Days">Oldest first. A family that skips a day has that day's change in its next one.</param>
internal sealed record VarHistory(List<DayMoves> Days, List<VarHistory.Break> Breaks)
{
    public static VarHistory Of(DayMarkets markets, VarSettings settings)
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
        List<Break> breaks = [];
        Dictionary<QuoteFamily, Dictionary<string, Level>> latest = [];
        Dictionary<QuoteFamily, DateOnly> latestDates = [];
        foreach (var date in window.Where(curves.Contains).Order())
        {
            var recentFixings = Futures.RecentFixings(fixings, date);
            var levels = DayLevels.Of(
                new MarketData(date, [.. curves[date]], [.. swaptions[date]], [.. caps[date]], recentFixings),
                markets.Settings
            );
            var all = DayMoves.From(latest, levels, date);

            // Some feeds repeat Friday's quotes over the weekend. Those zeros would push real days out of the window.
            if (all.Without(family => all.IsUnchanged(family) && IsClosed(family, date)) is { IsEmpty: false } moves)
                days.Add(moves.Starting(latestDates));
            foreach (var (family, quotes) in levels)
            {
                var isRequoted = latest.ContainsKey(family) && 2 * all.Count(family) < quotes.Count;
                if (isRequoted)
                    breaks.Add(new Break(family, date, all.Count(family), quotes.Count));

                (latest[family], latestDates[family]) = (quotes, date);
            }
        }
        var leftOut = days.Count > settings.Days ? days[^(settings.Days + 1)].Date : DateOnly.MinValue;
        return new VarHistory([.. days.TakeLast(settings.Days)], breaks.FindAll(found => found.Date > leftOut));

        bool IsClosed(QuoteFamily family, DateOnly date) =>
            family.Calendar(markets.Settings)?.IsBusinessDay(date) == false;
    }

    /// <summary>Warns of too short a history, for all quotes or for some, and of gaps and breaks in it.</summary>
    public IEnumerable<WarningRow> Warnings(DayMarkets markets)
    {
        var (today, settings, days) = (markets.Data, markets.Settings.Var!, Days);
        if (days.Count < settings.Days)
        {
            yield return new WarningRow(
                WarningCode.VarHistory,
                "history",
                $"it has {days.Count} of the {settings.Days} days that value at risk asks for"
            );
        }

        // A market's own holidays take up to twenty days of a year.
        const double LeastShare = 0.9;
        foreach (
            var family in today
                .Curves.Select(QuoteFamily.Of)
                .Union(today.SwaptionVols.Select(QuoteFamily.Of))
                .Union(today.CapVols.Select(QuoteFamily.Of))
        )
        {
            if (Gaps(family, days, family.Calendar(markets.Settings)) is [var (date, span), ..] gaps)
            {
                yield return new WarningRow(
                    WarningCode.VarHistory,
                    $"{family}",
                    $"their change on {date:O} is that of {span} business days, and counts as one day's"
                        + (gaps.Count > 1 ? $"; in all {gaps.Count} span several days" : "")
                );
            }

            if (Breaks.FindAll(found => found.Family == family) is [.., var (_, last, compared, quoted)] breaks)
            {
                yield return new WarningRow(
                    WarningCode.VarHistory,
                    $"{family}",
                    $"on {last:O} only {compared} of their {quoted} quotes were also quoted the day before, so "
                        + (compared == 0 ? "that day's change is lost" : "those stand for all")
                        + (breaks.Count > 1 ? $"; {breaks.Count} days are like it" : "")
                );
            }

            var count = days.Count(day => day.Has(family));
            if (count < LeastShare * days.Count)
            {
                yield return new WarningRow(
                    WarningCode.VarHistory,
                    $"{family}",
                    $"they have a change on {count} of the {days.Count} days, and stand still on the others"
                );
            }
        }
    }

    // The changes that span more than two business days, the longest first.
    private static List<(DateOnly Date, int Span)> Gaps(
        QuoteFamily family,
        List<DayMoves> days,
        BusinessCalendar? calendar
    ) =>
        calendar is null
            ? []
            :
            [
                .. days.Where(day => day.Has(family))
                    .Select(day => (day.Date, Span: calendar.BusinessDaysBetween(day.Since[family], day.Date)))
                    .Where(change => change.Span > 2)
                    .OrderByDescending(change => change.Span),
            ];

    /// <summary>A day on which most of a family's quotes are of another kind than the day before.</summary>
    internal sealed record Break(QuoteFamily Family, DateOnly Date, int Compared, int Quoted);
}
