using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Import;

/// <summary>A date and one value, as central banks and FRED publish fixings.</summary>
internal static class FixingSeries
{
    private const string OtherFigures = @"\b(vol|volatility|price|npv|discount|compounded index)\b";

    /// <summary>Null unless the line is the first row of such a series.</summary>
    /// <exception cref="UnreadableException">
    /// Nothing names the unit. Downloads are in percent, and 0.05 would pass for 5%.
    /// </exception>
    public static Reshaped? Of(SheetContext source, Line line, List<Line> above, List<string> titles)
    {
        var header = above.Count > 0 ? new Reshaping(source).RenameColumns(above[^1]) : new Line(0, []);
        var cells = line
            .Cells.Select(UnicodeText.ToHalfWidth)
            .Index()
            .Where(cell => cell.Item.Length > 0 && !IsRemark(header[cell.Index]))
            .OrderByDescending(IsDate)
            .ToList();
        if (source.Options.As is not (null or InputKind.Fixings) || cells is not [var date, var value])
            return null;

        var caption = new Caption(source, titles);
        var isRow = IsDate(date) && !IsDate(value) && (Numbers.IsNumber(value.Item) || value.Item is "." or "ND");
        if (!isRow || (source.Options.As is null && caption.Mentions(OtherFigures)))
            return null;
        if (caption.Unit is null && !value.Item.Contains('%'))
        {
            throw new UnreadableException(
                "a date and a value are read as a fixing, but nothing names its unit; pass --unit pct, bp or decimal",
                line.Number
            );
        }

        // A first row whose value is bad must not pass for a title.
        foreach (var row in above.Where(row => Dates.IsDate(row[date.Index]) && row[value.Index].Length > 0))
            source.Fault(row.Number, null, $"{ImportFaults.Quote(row[value.Index])} is not a number");

        string[] names =
        [
            .. line.Cells.Select(
                (_, i) =>
                    i == date.Index ? "date"
                    : i == value.Index ? "rate"
                    : IsRemark(header[i]) ? "note"
                    : ""
            ),
        ];
        return new Reshaped(line with { Cells = names }, row =>
            [row[value.Index].Length == 0 && Dates.IsDate(row[date.Index]) ? Missing(row) : row]
        );

        bool IsDate((int Index, string Item) cell) =>
            Dates.IsDate(cell.Item)
            || (
                header[cell.Index].Contains("date", StringComparison.OrdinalIgnoreCase)
                && Dates.Parse(cell.Item, default) is not null
            );

        Line Missing(Line row) => row with { Cells = [.. names.Select((_, i) => i == value.Index ? "." : row[i])] };
    }

    private static bool IsRemark(string title) => Layout.Remarks.Contains(Header.Normalize(title));
}
