using System.Globalization;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Reading;

/// <summary>Reads one row's cells by column. Each reader gives null for a cell that is empty or bad, and notes the fault.</summary>
internal sealed class Cells(string file, Header header, Line line, Faults faults)
{
    private const int LongestText = 200;

    public void Fault(string column, string cause) => faults.Add(file, line.Number, header[column]?.Title ?? column, cause);

    public string? Text(string column) =>
        header[column]?.Position is { } at && at < line.Cells.Length && line.Cells[at].Length > 0 ? line.Cells[at] : null;

    /// <summary>Notes a fault if the cell is empty and no flag stands in for it.</summary>
    public Cells Require(string column, bool unless = false)
    {
        if (!unless && Text(column) is null)
            Fault(column, "is empty");
        return this;
    }

    public string? Name(string column)
    {
        var text = Text(column);
        if (text?.Length > LongestText)
            Fault(column, $"is longer than {LongestText} characters");
        return text;
    }

    public T? Parsed<T>(string column, Func<string, T?> parse, string expected)
        where T : struct
    {
        if (Text(column) is not { } text)
            return null;
        var value = parse(text);
        if (value is null)
            Fault(column, $"'{(text.Length > 60 ? text[..60] + "..." : text)}' is not {expected}");
        return value;
    }

    public T? Choice<T>(string column)
        where T : struct, Enum => Parsed(column, Names.Find<T>, Choices<T>.Expected);

    public bool? Flag(string column) => Parsed<bool>(column, text => bool.TryParse(text, out var flag) ? flag : null, "true or false");

    public DateOnly? Date(string column) => Parsed<DateOnly>(
        column,
        text => DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && BusinessCalendar.Covers(date)
            ? date
            : null,
        "a date such as 2020-01-16, from 1980 to 2199");

    public Tenor? Tenor(string column) => Parsed<Tenor>(
        column, text => Analytics.Time.Tenor.TryParse(text, out var tenor) && tenor != default ? tenor : null, "a tenor such as 1W, 6M or 10Y");

    /// <summary>A number that takes no unit.</summary>
    public double? Amount(string column, Bounds bounds) =>
        Parsed(column, text => Numbers.Parse(text, Unit.Decimal) is { } value && bounds.Contains(value) ? value : (double?)null,
            $"a number from {bounds.Lowest:G3} to {bounds.Highest:G3}");

    /// <summary>A rate or a vol as a decimal. Its unit comes from the cell, else the title, else the flag.</summary>
    /// <param name="bare">Tighter bounds for when nobody names a unit.</param>
    public double? Decimal(string column, string what, Bounds bounds, Bounds? bare = null, Unit? flag = null)
    {
        if (Text(column) is not { } cell)
            return null;
        var (text, titled) = (cell, header[column]!.Unit);
        var own = Numbers.SplitUnit(ref text);
        if (own is not null && titled is not null && own != titled && (own, titled) != (Unit.Bp, Unit.BpDay))
        {
            Fault(column, $"'{cell}' names another unit than the column does");
            return null;
        }

        var unit = titled ?? own ?? flag;
        var value = Parsed(column, _ => Numbers.Parse(text, unit ?? Unit.Decimal), "a number");
        if (value is null || (unit is null ? bare ?? bounds : bounds).Contains(value.Value))
            return value;
        Fault(column, unit is null
            ? $"{cell} is not plausible as {what} in decimals; if its unit is percent or basis points, name the column {column}_pct or {column}_bp"
            : $"{cell} in {unit.Value.Name()} is {value:G6}, which is not plausible as {what}; check the unit");
        return null;
    }

    public double? Rate(string column, Unit? flag = null) => Decimal(column, "a rate", Limits.Rate, Limits.BareRate, flag);

    private static class Choices<T>
        where T : struct, Enum
    {
        public static readonly string Expected = $"one of {string.Join(", ", Names.All<T>())}";
    }
}
