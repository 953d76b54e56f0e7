namespace BatchValuation.Files.Reading;

/// <param name="Title">As the file spells it.</param>
/// <param name="Unit">Named by a suffix of the title.</param>
internal sealed record Column(string Name, string Title, int Position, Unit? Unit);

/// <summary>A table's columns by name, in any order and letter case.</summary>
internal sealed class Header
{
    private static readonly (string Suffix, Unit Unit)[] Suffixes = [("_bp_day", Unit.BpDay), ("_bp", Unit.Bp), ("_pct", Unit.Pct)];

    private readonly Dictionary<string, Column> _byName;

    public Header(Line line)
    {
        Line = line.Number;
        Columns = [.. line.Cells.Select(Parse).Where(column => column.Name.Length > 0)];
        _byName = Columns.DistinctBy(column => column.Name).ToDictionary(column => column.Name);
    }

    public long Line { get; }

    public IReadOnlyList<Column> Columns { get; }

    public Column? this[string name] => _byName.GetValueOrDefault(name);

    public bool Has(string name) => _byName.ContainsKey(name);

    private static Column Parse(string title, int position)
    {
        var name = title.ToLowerInvariant().Replace(' ', '_');
        foreach (var (suffix, unit) in Suffixes)
        {
            if (name.EndsWith(suffix, StringComparison.Ordinal))
                return new Column(name[..^suffix.Length], title, position, unit);
        }

        return new Column(name, title, position, null);
    }
}
