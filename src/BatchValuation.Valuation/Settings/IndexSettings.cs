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
    public static Dictionary<string, BusinessCalendar> ReadCalendars(
        SettingsNode section,
        Dictionary<string, BusinessCalendar> builtIn
    )
    {
        var calendars = new Dictionary<string, BusinessCalendar>(builtIn, builtIn.Comparer);
        foreach (var (name, node) in section.Entries())
        {
            // A new name must say what it builds on, so that a misspelt built-in name does not pass as a new calendar.
            var basis = (node["Base"].Exists ? null : builtIn.GetValueOrDefault(name))
                ?? node["Base"]
                    .Required()
                    .OneOf(
                        new Dictionary<string, BusinessCalendar>(builtIn, builtIn.Comparer)
                        {
                            ["weekends"] = new(name, () => []),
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
    )
    {
        var index = new RateIndex(
            name,
            node["Currency"].Required().Text() ?? "",
            ReadCalendar(node["Calendar"].Required(), calendars) ?? Calendars.Target,
            node["Kind"].Required().Choice<IndexKind>() == IndexKind.Overnight,
            node["SpotLag"].Required().Integer(0, 10) ?? 0,
            ReadLeg(node["FloatingTenor"], node["FloatingDayCount"]),
            ReadLeg(node["FixedTenor"], node["FixedDayCount"]),
            node["PaymentLag"].Required().Integer(0, 10) ?? 0
        );
        return index with
        {
            PaymentCalendar = ReadCalendar(node["PaymentCalendar"], calendars) ?? index.Calendar,
            EndOfMonth = node["EndOfMonth"].Flag() == true,
            FixingLag = node["FixingLag"].Integer(0, 10) ?? index.SpotLag,
            Adjustment = node["BusinessDayConvention"].Choice<Adjustment>() ?? index.Adjustment,
        };
    }

    /// <summary>One calendar, or several joined by plus signs. Null if any is unknown.</summary>
    public static BusinessCalendar? Joined(string names, IReadOnlyDictionary<string, BusinessCalendar> calendars)
    {
        var parts = names.Split('+', StringSplitOptions.TrimEntries);
        return calendars.GetValueOrDefault(names)
            ?? (
                Array.TrueForAll(parts, calendars.ContainsKey)
                    ? BusinessCalendar.Join([.. parts.Select(part => calendars[part])])
                    : null
            );
    }

    private static BusinessCalendar? ReadCalendar(
        SettingsNode node,
        IReadOnlyDictionary<string, BusinessCalendar> calendars
    ) => node.Text() is { } names ? Joined(names, calendars) ?? node.OneOf(calendars) : null;

    private static LegConvention ReadLeg(SettingsNode tenor, SettingsNode dayCount)
    {
        var length = tenor.Required().Tenor();
        if (length is { Years: > 1 } or { Months: 0, Days: < 28 })
            tenor.Fault("must be from 28D to 1Y");
        var convention = dayCount
            .Required()
            .Parsed<DayCount>(
                text => DayCounts.TryGetValue(text, out var found) ? found : null,
                $"one of {string.Join(", ", DayCounts.Keys)}"
            );
        return LegConvention.Of(length ?? Tenor.FromMonths(1), convention ?? default);
    }
}
