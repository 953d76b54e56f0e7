using System.Text.RegularExpressions;

namespace BatchValuation.Files.Parsing;

/// <param name="Name">Our name for it, or else its title's letters and digits.</param>
/// <param name="Title">As the file spells it.</param>
/// <param name="Unit">Named at the end of the title.</param>
internal sealed record Column(string Name, string Title, int Position, Unit? Unit);

/// <summary>
/// A table's columns by name, in any order and letter case, and under the names that are common for them.
/// </summary>
internal sealed partial class Header
{
    private readonly Dictionary<string, Column> _byName;

    /// <param name="names">Our name for each spelling.</param>
    public Header(Line line, IReadOnlyDictionary<string, string> names)
        : this(
            line,
            [.. line.Cells.Select((title, i) => Parse(title, i, names)).Where(column => column.Title.Length > 0)]
        ) { }

    private Header(Line line, Column[] columns) =>
        (Line, Columns, _byName) = (
            line,
            columns,
            columns.DistinctBy(column => column.Name).ToDictionary(column => column.Name)
        );

    public Line Line { get; }

    public IReadOnlyList<Column> Columns { get; }

    public Column? this[string name] => _byName.GetValueOrDefault(name);

    /// <summary>
    /// A title's letters and digits in lower case, so that <c>Trade ID</c> and <c>trade_id</c> are one.
    /// </summary>
    public static string Normalize(string title) => string.Concat(title.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>
    /// Reads entries such as <c>"end maturity enddate"</c>: our name, then other spellings. The first entry to claim
    /// one wins.
    /// </summary>
    public static Dictionary<string, string> Spellings(params IEnumerable<string> entries) =>
        entries
            .Select(entry => entry.Split(' '))
            .SelectMany(words => words.Select(word => (Spelling: Normalize(word), Name: words[0])))
            .DistinctBy(pair => pair.Spelling)
            .ToDictionary();

    /// <summary>Takes a unit off the end of a title.</summary>
    public static Unit? SplitUnit(ref string title)
    {
        if (
            title.Length > SizeLimits.Name
            || UnitAtEnd().Match(title) is not { Success: true, Groups: var parts } match
        )
        {
            return null;
        }
        title = title[..match.Index];
        return parts["day"].Success ? Unit.BpDay
            : parts["bp"].Success ? Unit.Bp
            : parts["pct"].Success ? Unit.Pct
            : Unit.Decimal;
    }

    public bool Has(string name) => _byName.ContainsKey(name);

    /// <summary>The header with the units of the row below it, if that row holds units and nothing else.</summary>
    public Header? WithUnits(Line line)
    {
        var units = Array.ConvertAll(line.Cells, cell =>
            SplitUnit(ref cell) is { } unit && cell.Length == 0 ? unit : (Unit?)null
        );
        var others = line.Filled.Count(cell => OtherUnit().IsMatch(cell));
        return
            units.Count(unit => unit is not null) is var count
            && count + others == line.Filled.Count()
            && (count > 0 || others > 1)
            ? new Header(
                Line,
                [.. Columns.Select(c => c with { Unit = c.Unit ?? units.ElementAtOrDefault(c.Position) })]
            )
            : null;
    }

    private static Column Parse(string title, int position, IReadOnlyDictionary<string, string> names)
    {
        var rest = title;
        var unit = SplitUnit(ref rest);
        var spelling = Normalize(rest);
        return new Column(names.GetValueOrDefault(spelling, spelling), title, position, unit);
    }

    [GeneratedRegex(
        @"(?:^|[\s_,(\[]+|(?=%)|(?-i:(?<=[a-z])(?=[A-Z])))(?:in[\s_])?(?:(?<bp>bps?|basis points)(?<day>[\s_/]*(?:per[\s_])?day)?|(?<pct>%|pct|percent)|decimals?)[)\]]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitAtEnd();

    // Units that need no scaling, such as a currency or "years".
    [GeneratedRegex(@"^[(\[]?([-$€£]|[A-Z]{3}|(?i:years?|date|text|yyyy-mm-dd))[)\]]?$")]
    private static partial Regex OtherUnit();
}
