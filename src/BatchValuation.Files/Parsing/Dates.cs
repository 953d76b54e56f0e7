using System.Globalization;
using System.Text.RegularExpressions;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Files.Parsing;

/// <summary>Dates as people and spreadsheets write them.</summary>
internal static partial class Dates
{
    private static readonly string[] Formats =
    [
        "yyyy M d",
        "yyyyMMdd",
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "yyyy MMM d",
        "ddMMMyyyy",
        "d MMM yy",
        "ddMMMyy",
    ];

    private static readonly DateTimeFormatInfo Format = new()
    {
        Calendar = new GregorianCalendar { TwoDigitYearMax = BusinessCalendar.FirstYear + 99 },
    };

    /// <summary>
    /// True for 01/02/2024, where only the order tells day from month. With points the day is always first.
    /// </summary>
    public static bool NeedsOrder(string text) =>
        text.Length >= 6 && DayAndMonth().Match(text) is { Success: true } match && match.Groups[2].Value != ".";

    /// <summary>
    /// The date order, if this cell allows only one. Null for 16/01/20, which may start with the year.
    /// </summary>
    public static DateOrder? OrderOf(string text)
    {
        if (!NeedsOrder(text))
            return null;
        return (Parse(text, DateOrder.DayFirst), Parse(text, DateOrder.MonthFirst)) switch
        {
            (not null, null) when DayAndMonth().Match(text).Groups[4].Length == 4 => DateOrder.DayFirst,
            (null, not null) => DateOrder.MonthFirst,
            _ => null,
        };
    }

    /// <summary>Whether the text is a date in either order. An Excel serial number does not count.</summary>
    public static bool IsDate(string text) =>
        text.Length > 5 && (Parse(text, DateOrder.DayFirst) ?? Parse(text, DateOrder.MonthFirst)) is not null;

    /// <summary>A date from before the calendars begin.</summary>
    public static bool IsTooEarly(string text) =>
        EarlyYear().IsMatch(text) && IsDate(EarlyYear().Replace(text, "2000", 1));

    public static DateOnly? Parse(string text, DateOrder order)
    {
        if (!DateOnly.TryParseExact(text, "O", out var date))
        {
            if (text.Length > 40)
                return null;
            if (text.Length == 5 && int.TryParse(text, NumberStyles.None, null, out var serial))
            {
                date = new DateOnly(1899, 12, 30).AddDays(serial);
            }
            else
            {
                var parts = DayAndMonth().Match(text);
                string[] formats =
                    !parts.Success ? Formats
                    : order == DateOrder.DayFirst || parts.Groups[2].Value == "." ? ["d M yyyy", "d M yy"]
                    : ["M d yyyy", "M d yy"];
                if (
                    !DateOnly.TryParseExact(
                        Separators().Replace(TimeOfDay().Replace(text, ""), " "),
                        formats,
                        Format,
                        DateTimeStyles.None,
                        out date
                    )
                )
                {
                    return null;
                }
            }
        }

        return BusinessCalendar.Covers(date) ? date : null;
    }

    [GeneratedRegex(@"^([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})(?:\s|$)")]
    private static partial Regex DayAndMonth();

    // A time with an offset might lie on another date where the market is, so it is not taken.
    [GeneratedRegex(@"[T\s][0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?(\s?[AP]M|Z|\+00:00)?$")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"(?:(?<=[0-9])(?:st|nd|rd|th))?[-/.,\s]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"(?<!\d)1([6-8]\d|9[0-7])\d(?!\d)")]
    private static partial Regex EarlyYear();
}
