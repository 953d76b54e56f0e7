using System.Globalization;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>
/// When a curve instrument runs: a tenor (<c>5Y</c>), a forward period (<c>6Mx12M</c>) or an end date.
/// </summary>
internal readonly record struct CurveTerm(Tenor? Start, Tenor Length, DateOnly? Date)
{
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

        if (DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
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
    public DateOnly End(DateOnly from) => Date ?? Length.After(from);

    public override string ToString() =>
        Date?.ToString("O") ?? (Start is { } start ? $"{start.Months}Mx{Length.Months}M" : Length.ToString());
}
