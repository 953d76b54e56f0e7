using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Settings;

/// <summary>Reads the sections <c>Calendars</c> and <c>Indices</c>.</summary>
internal static class IndexSettings
{
    public static readonly IReadOnlyDictionary<string, DayCount> DayCounts = new Dictionary<string, DayCount>(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["Act/360"] = DayCount.Act360,
        ["Act/365F"] = DayCount.Act365F,
        ["30/360"] = DayCount.Thirty360,
        ["30E/360"] = DayCount.ThirtyE360,
        ["30U/360"] = DayCount.ThirtyU360,
        ["Act/Act"] = DayCount.ActActIsda,
    };

    private enum IndexKind
    {
        Term,
        Overnight,
    }

    public static string Spell(DayCount dayCount) => DayCounts.First(pair => pair.Value == dayCount).Key;

    /// <summary>The built-in calendars with the user's extra holidays, and the user's own.</summary>
    public static Dictionary<string, BusinessCalendar> ReadCalendars(SettingsNode section)
    {
        var builtIn = Calendars.Names.ToDictionary(
            name => name,
            name => Calendars.Find(name)!,
            StringComparer.OrdinalIgnoreCase
        );
        var calendars = new Dictionary<string, BusinessCalendar>(builtIn, builtIn.Comparer);
        foreach (var (name, node) in section.Entries())
        {
            // A new name must say what it builds on, so that a misspelt built-in name does not pass as a new calendar.
            var basis = builtIn.GetValueOrDefault(name)
                ?? node["Base"]
                    .Required()
                    .OneOf(
                        new Dictionary<string, BusinessCalendar>(builtIn, builtIn.Comparer)
                        {
                            ["weekends"] = new(name, []),
                        }
                    );
            var holidays = node["Holidays"].Items().Select(item => item.Date()).OfType<DateOnly>().ToList();
            calendars[name] = (basis ?? Calendars.Target).WithHolidays(holidays);
        }

        return calendars;
    }

    public static RateIndex ReadIndex(
        string name,
        SettingsNode node,
        IReadOnlyDictionary<string, BusinessCalendar> calendars
    ) =>
        new(
            name,
            node["Currency"].Required().Text() ?? "",
            node["Calendar"].Required().OneOf(calendars) ?? Calendars.Target,
            node["Kind"].Required().Choice<IndexKind>() == IndexKind.Overnight,
            node["SpotLag"].Required().Integer(0, 10) ?? 0,
            ReadLeg(node["FloatingTenor"], node["FloatingDayCount"]),
            ReadLeg(node["FixedTenor"], node["FixedDayCount"]),
            node["PaymentLag"].Required().Integer(0, 10) ?? 0
        );

    private static LegConvention ReadLeg(SettingsNode tenor, SettingsNode dayCount)
    {
        var months = tenor.Required().Tenor()?.Months;
        if (months is < 1 or > 12)
            tenor.Fault("must be from 1M to 1Y");
        var convention = dayCount
            .Required()
            .Parsed<DayCount>(
                text => DayCounts.TryGetValue(text, out var found) ? found : null,
                $"one of {string.Join(", ", DayCounts.Keys)}"
            );
        return new LegConvention(months ?? 1, convention ?? default);
    }
}
