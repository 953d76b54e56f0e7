using BatchValuation.Files.Parsing;

namespace BatchValuation.Files.Formats.Strata;

/// <summary>A row of a Strata trade file, which remembers the columns that have been read.</summary>
internal sealed class StrataRow(Header header, Line line, Notation notation) : ImportedTerms(notation)
{
    private readonly HashSet<int> _read = [];

    public long LineNumber => line.Number;

    public override string? Find(string name)
    {
        if (header[Header.Normalize(name)] is not { } column)
            return null;
        _read.Add(column.Position);
        return line[column.Position] is { Length: > 0 } text ? text : null;
    }

    /// <summary>The leg's own column if it is filled, and else the trade's.</summary>
    public string OfLeg(string leg, string name)
    {
        Ignore(name);
        return Find(leg + name) is null ? name : leg + name;
    }

    /// <summary>Strata's rates are in percent.</summary>
    public double Percent(string name) => ToRate(name, Text(name), Unit.Pct);

    public void RefuseUnread(Func<Column, bool> isIgnored)
    {
        var unread = header
            .Columns.Where(c => line[c.Position].Length > 0 && !_read.Contains(c.Position) && !isIgnored(c))
            .ToList();
        if (unread.Count > 0)
        {
            throw new UnsupportedException(
                string.Join(", ", unread.Take(5).Select(c => $"{c.Title} {ImportFaults.Quote(line[c.Position])}"))
            );
        }
    }
}
