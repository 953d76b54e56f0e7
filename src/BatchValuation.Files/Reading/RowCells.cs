using System.Text.RegularExpressions;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Writing;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Reading;

/// <summary>
/// Reads one row's cells by column. Each reader gives null for a cell that is empty or bad, and notes the fault.
/// </summary>
internal sealed partial class RowCells(SheetContext source, Header header, Line line)
{
    public void Fault(string column, string cause) => source.Fault(line.Number, header[column]?.Title ?? column, cause);

    public string? Text(string column) =>
        header[column] is { } found && line[found.Position] is { Length: > 0 } text ? text : null;

    /// <summary>Notes a fault if the cell is empty and no flag stands in for it.</summary>
    public RowCells Require(string column, bool unless = false)
    {
        if (!unless && Text(column) is null)
            Fault(column, "is empty");
        return this;
    }

    public string? Name(string column)
    {
        if (Text(column) is not { } text)
            return null;
        if (text.Length > SizeLimits.Name)
        {
            Fault(column, $"is longer than {SizeLimits.Name} characters");
        }
        else if (text.Contains('\uFFFD') || (source.Sheet.AssumesCodePage && NotWestern().IsMatch(text)))
        {
            Fault(
                column,
                "is neither UTF-8 nor Western European text; name its code page, as in --encoding windows-1251"
            );
        }
        text = UnicodeText.ComposeAccents(text);
        return source.Sheet.Name is null ? CsvOutput.Unguard(text) : text;
    }

    /// <summary>An index or curve, in the letter case of the settings if they know it.</summary>
    public string KnownName(string column, string? given) =>
        source.KnownName(Require(column, unless: given is not null).Name(column) ?? given ?? "");

    public T? Parsed<T>(string column, Func<string, T?> parse, string expected)
        where T : struct => Text(column) is { } text ? parse(text) ?? Bad<T>(column, expected) : null;

    public T? Choice<T>(string column)
        where T : struct, Enum =>
        Text(column) is { } text
            ? Choices.Find<T>(text) ?? Bad<T>(column, $"one of {string.Join(", ", EnumNames.All<T>())}")
            : null;

    public bool? Flag(string column) => Parsed(column, Choices.Flag, "true or false");

    public DateOnly? Date(string column) =>
        Text(column) is { } text
            ? source.Date(UnicodeText.ToHalfWidth(text), line.Number, header[column]!.Title)
            : null;

    public Tenor? Tenor(string column) => Parsed(column, Tenors.Parse, "a tenor such as 1W, 6M or 10Y");

    /// <summary>A number that takes no unit.</summary>
    public double? Amount(string column, Bounds bounds)
    {
        if (Text(column) is not { } text)
            return null;
        text = UnicodeText.ToHalfWidth(text);
        if (source.Notation.Amount(text, out var ambiguity) is { } value && bounds.Contains(value))
            return value;
        if (ambiguity is null)
            return Bad<double>(column, $"a number from {bounds.Lowest:G3} to {bounds.Highest:G3}");
        Fault(column, ambiguity);
        return null;
    }

    /// <summary>A rate or a vol as a decimal. Its unit comes from the cell, else the title, else the flag.</summary>
    /// <param name="bare">Tighter bounds, used if no unit is named.</param>
    public double? Decimal(string column, string what, Bounds bounds, Bounds? bare = null, Unit? flag = null)
    {
        if (Text(column) is not { } cell)
            return null;
        var (text, titled) = (UnicodeText.ToHalfWidth(cell), header[column]!.Unit);
        var own = Numbers.SplitUnit(ref text);
        var bothNameOne = own is not null && titled is not null;
        if (bothNameOne && own != titled && (own, titled) != (Unit.Bp, Unit.BpDay))
        {
            Fault(column, $"'{cell}' names another unit than the column does");
            return null;
        }

        var unit = titled ?? ((own, flag) is (Unit.Bp, Unit.BpDay) ? flag : own ?? flag);
        var value = source.Notation.Number(text, unit ?? Unit.Decimal) ?? Bad<double>(column, "a number");
        var plausible = unit is null ? bare ?? bounds : bounds;
        if (value is null || plausible.Contains(value.Value))
        {
            if (column is "vol" or "rate")
                source.Summary?.ReadIn(unit ?? Unit.Decimal);
            return value;
        }

        var takesFlag = column is "vol" or "rate" || (column == "strike" && header.Has("notional"));
        Fault(
            column,
            unit is null
                ? $"{cell} is not plausible as {what} in decimals; "
                    + $"if its unit is percent or basis points, name the column {column}_pct or {column}_bp"
                    + (takesFlag ? ", or pass --unit" : "")
                : $"{cell} in {unit.Value.Name()} is {value:G6}, which is not plausible as {what}; check the unit"
        );
        return null;
    }

    public double? Rate(string column, Unit? flag = null) =>
        Decimal(column, "a rate", InputLimits.Rate, InputLimits.BareRate, flag);

    // Other scripts, read as Windows-1252, come out as runs of accented letters or as stray signs.
    [GeneratedRegex(@"[^\x00-\x7F]{3}|[^\x00-\x7F\p{L}€£§°–—’\xA0]|[ÂÃƒ][^\x00-\x7F]")]
    private static partial Regex NotWestern();

    private T? Bad<T>(string column, string expected)
        where T : struct
    {
        Fault(column, $"{ImportFaults.Quote(Text(column)!)} is not {expected}");
        return null;
    }
}
