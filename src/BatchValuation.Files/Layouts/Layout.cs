using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Layouts;

/// <summary>Reads the rows below one header.</summary>
internal abstract class Layout(SheetContext source, Header header)
{
    // Any other unknown column might be a term that changes a price, so it is refused.
    public static readonly string[] Remarks =
    [
        "comment",
        "comments",
        "note",
        "notes",
        "remark",
        "remarks",
        "source",
        "description",
        "counterparty",
        "trader",
    ];

    public Header Header { get; protected set; } = header;

    protected SheetContext Source => source;

    protected ImportOptions Options => source.Options;

    /// <summary>Whether a line looks like one of its rows, rather than a note or another table's header.</summary>
    public virtual bool IsDataRow(Line line) =>
        line.Filled.Count() > 1 && !line.Filled.SequenceEqual(Header.Line.Filled);

    public abstract void Read(Line line);

    /// <summary>Takes the notes between two rows, or between the header and the first.</summary>
    public virtual void Annotate(IReadOnlyList<string> notes) { }

    /// <param name="footnotes">The notes below its last row.</param>
    public virtual void Finish(IReadOnlyList<string> footnotes) { }

    protected bool IsIgnored(Column column) => Remarks.Contains(column.Name) || IsIgnoredByOption(column);

    protected bool IsIgnoredByOption(Column column) =>
        Options.IgnoredColumns.Contains(column.Title, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Records a fault for a cell without a header (a stray delimiter) or a short row (a truncated file).
    /// </summary>
    protected bool CheckAlignment(Line line, int needed, int untitled = 0)
    {
        var stray = false;
        for (var i = untitled; i < line.Cells.Length; i++)
            stray |= line.Cells[i].Length > 0 && Header.Line[i].Length == 0;
        if (stray || line.Cells.Length < needed)
        {
            source.Fault(
                line.Number,
                null,
                $"its {line.Cells.Length} cells do not line up with the header's {Header.Line.Cells.Length}"
            );
        }
        return !stray && line.Cells.Length >= needed;
    }
}
