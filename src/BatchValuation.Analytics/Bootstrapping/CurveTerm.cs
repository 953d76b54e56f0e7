using System.Globalization;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>The deposits for one business day: from today, from tomorrow and from spot.</summary>
internal enum ShortDate
{
    ON = 1,
    TN,
    SN,
}

/// <summary>
/// When a curve instrument runs: a tenor (<c>5Y</c>), a forward period (<c>6Mx12M</c>), an end date, two dates, a
/// future's month (<c>2025-03</c>) or a short date.
/// </summary>
internal readonly record struct CurveTerm(Tenor? Start, Tenor Length, DateOnly? Date)
{
    private const string MonthCodes = "FGHJKMNQUVXZ";

    /// <summary>The first of two dates, or the first day of a future's month.</summary>
    public DateOnly? From { get; init; }

    public ShortDate? Short { get; init; }

    public bool IsMonth => From is not null && Date is null;

    public static CurveTerm OfMonth(DateOnly day) => new() { From = new DateOnly(day.Year, day.Month, 1) };

    public static CurveTerm Parse(string text) =>
        TryParse(text, out var term)
            ? term
            : throw new ValuationException($"'{text}' is not a tenor, an FRA period or a date");

    public static bool TryParse(string text, out CurveTerm term)
    {
        term = default;
        if (Tenor.TryParse(text, out var tenor))
        {
            term = new CurveTerm(null, tenor, null);
            return tenor != default;
        }

        if (Dated(text.Trim().ToUpperInvariant()) is { } dated)
        {
            term = dated;
            return true;
        }

        if (Day(text) is { } date)
        {
            term = new CurveTerm(null, default, date);
            return true;
        }

        if (
            text.Split('x', 'X') is not [var from, var to]
            || Months(from) is not { } start
            || Months(to) is not { } end
        )
        {
            return false;
        }
        term = new CurveTerm(start, end, null);
        return end > start;

        // FRAs are also written without units: 6x12.
        static Tenor? Months(string part) =>
            (Tenor.TryParse(part, out var months) || Tenor.TryParse(part.Trim() + "M", out months)) && months.Days == 0
                ? months
                : null;
    }

    /// <summary>Unadjusted.</summary>
    public DateOnly End(DateOnly from) => Date ?? (Short is { } days ? from.AddDays((int)days) : Length.After(from));

    public override string ToString() =>
        this switch
        {
            { Short: { } name } => name.ToString(),
            { From: { } first, Date: { } last } => $"{first:O}x{last:O}",
            { From: { } month } => month.ToString("yyyy-MM", CultureInfo.InvariantCulture),
            { Date: { } end } => end.ToString("O"),
            { Start: { } start } => $"{start.Months}Mx{Length.Months}M",
            _ => Length.ToString(),
        };

    /// <summary>Why an instrument cannot have this term; null if it can.</summary>
    public string? Misfit(CurveInstrumentType type) =>
        type switch
        {
            _ when (type == CurveInstrumentType.Fra) != (Start is not null) =>
                "a period such as 6Mx12M is for an FRA, and an FRA needs one",
            _ when type is CurveInstrumentType.Future1M or CurveInstrumentType.Future3M != IsMonth =>
                "a month such as 2025-03 or H25 is for a future, and a future needs one",
            not CurveInstrumentType.Ois when From is not null && !IsMonth => "only an ois runs between two dates",
            not CurveInstrumentType.Deposit when Short is not null => "ON, TN and SN are for deposits",
            _ => null,
        };

    private static DateOnly? Day(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? day
            : null;

    private static CurveTerm? Dated(string text)
    {
        if (text.Replace("/", "") is "ON" or "TN" or "SN")
            return new CurveTerm { Short = Enum.Parse<ShortDate>(text.Replace("/", "")) };
        if (text.Split('X') is [var first, var last] && Day(first) < Day(last))
            return new CurveTerm(null, default, Day(last)) { From = Day(first) };

        var month = text.Length == 3 ? $"20{text[1..]}-{MonthCodes.IndexOf(text[0]) + 1:00}" : text;
        return Day($"{month}-01") is { } day && BusinessCalendar.Covers(day) ? OfMonth(day) : null;
    }
}
