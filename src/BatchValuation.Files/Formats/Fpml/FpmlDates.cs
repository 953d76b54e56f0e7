using BatchValuation.Analytics.Time;

namespace BatchValuation.Files.Formats.Fpml;

/// <summary>Reads FpML's dates, adjustments and offsets.</summary>
internal sealed class FpmlDates(ImportedNames names)
{
    /// <summary>Zero for "term".</summary>
    public static Tenor Period(XmlTerms node) =>
        node.Text("period") == "T" && node.Find("periodMultiplier") is not null ? default
        : Tenor.TryParse(node.Text("periodMultiplier") + node.Text("period"), out var tenor) ? tenor
        : throw new FormatException($"{node.Name} is not a period");

    /// <summary>An xsd date may end in a time zone.</summary>
    public static DateOnly Day(XmlTerms node, string name) => Day(node, name, node.Text(name));

    public static DateOnly Day(XmlTerms node, string name, string text) =>
        node.ToDate(name, text.Length > 10 ? text[..10] : text);

    public static int BusinessDays(XmlTerms offset)
    {
        offset.AllowOnly("period", "D");
        var days = offset.Days("periodMultiplier") ?? throw new FormatException("periodMultiplier is missing");
        return offset.Find("dayType") == "Business" || days == 0
            ? days
            : throw new UnsupportedException($"{offset.Name} in calendar days");
    }

    public Roll Adjustments(XmlTerms node)
    {
        var centers = node.Child("businessCenters")
            ?? (
                node.Child("businessCentersReference") is null
                    ? null
                    : node.Target(node.Reference("businessCentersReference"))
            );
        var convention = ImportedNames.Convention(node.Text("businessDayConvention"));
        return centers is null && convention != Adjustment.None
            ? throw new FormatException($"{node.Name} names no business centers")
            : new Roll(
                convention,
                centers is null ? null : names.Calendar(string.Join('+', centers.Texts("businessCenter")))
            );
    }

    /// <summary>The business day convention and calendar of an adjustable date.</summary>
    public Roll RollOf(XmlTerms date)
    {
        date.IgnoreAll("adjustedDate");
        return Adjustments(date.Child("dateAdjustments") ?? date.Target(date.Reference("dateAdjustmentsReference")));
    }

    public DateOnly Adjusted(XmlTerms date) => RollOf(date).Adjust(Day(date, "unadjustedDate"));

    public List<DateOnly> AllAdjusted(XmlTerms dates) =>
        dates.Texts("unadjustedDate").ConvertAll(text => RollOf(dates).Adjust(Day(dates, "unadjustedDate", text)));

    public DateOnly Relative(XmlTerms offset, DateOnly date) => Adjustments(offset).Advance(date, BusinessDays(offset));

    /// <summary>The explicit form of a date element. Its relative form is unsupported.</summary>
    public static XmlTerms Absolute(XmlTerms node, string name, string kind) =>
        node.RequiredChild(name).Child(kind) ?? throw new UnsupportedException($"{name} as a relative date");
}
