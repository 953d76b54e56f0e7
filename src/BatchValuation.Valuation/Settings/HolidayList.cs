using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Settings;

/// <summary>
/// A built-in calendar's holidays. At thousands of dates each, the lists are stored once, and a run's settings name
/// them by their digests.
/// </summary>
internal sealed record HolidayList(string Digest, DateOnly[] Holidays)
{
    private static readonly Lazy<Dictionary<string, HolidayList>> ByCalendar = new(() =>
        Calendars.Names.ToDictionary(name => name, name => Of(Calendars.Find(name)!))
    );

    /// <summary>This version's.</summary>
    public static IEnumerable<HolidayList> BuiltIn => ByCalendar.Value.Values.DistinctBy(list => list.Digest);

    /// <summary>This version's, by calendar.</summary>
    public static JsonObject Digests() =>
        new(ByCalendar.Value.Select(calendar => KeyValuePair.Create(calendar.Key, (JsonNode?)calendar.Value.Digest)));

    /// <summary>The calendars that stored settings name, or this version's for settings that name none.</summary>
    public static Dictionary<string, BusinessCalendar> ReadCalendars(
        SettingsNode digests,
        Func<string, DateOnly[]?>? stored
    )
    {
        var calendars = digests.Exists
            ? digests.Entries().Select(entry => (entry.Name, Read(entry.Name, entry.Node)))
            : Calendars.Names.Select(name => (name, Calendars.Find(name)!));
        return calendars.ToDictionary(StringComparer.OrdinalIgnoreCase);

        BusinessCalendar Read(string name, SettingsNode node)
        {
            var digest = node.Required().Text() ?? "";
            if (ByCalendar.Value.GetValueOrDefault(name)?.Digest == digest)
                return Calendars.Find(name)!;

            var holidays = stored?.Invoke(digest);
            if (holidays is null)
                node.Fault("names holidays that this version does not have; leave BuiltIn out to use its own");
            return new BusinessCalendar(name, () => holidays ?? []);
        }
    }

    private static HolidayList Of(BusinessCalendar calendar)
    {
        var days = calendar.ClosedWeekdays();
        var digest = SHA256.HashData(MemoryMarshal.AsBytes(days.AsSpan()));
        return new HolidayList(Convert.ToHexStringLower(digest, 0, 8), days);
    }
}
