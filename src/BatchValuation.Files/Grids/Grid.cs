using BatchValuation.Analytics.Time;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Grids;

/// <summary>One row of a grid, with the date and tenors parsed from its labels.</summary>
internal sealed record GridRow(Line Line, DateOnly? Date, Tenor[] Labels);

/// <summary>
/// A table with tenors or strikes across. Its row labels (dates, tenors or pairs of tenors) determine its kind.
/// </summary>
internal sealed class Grid : Layout
{
    private const int Batch = 5000;

    private static readonly string[] Named = ["date", "index", "instrument", "vol_type", "shift", "forward", "offset"];
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        LongLayout.DateNames,
        $"{LongLayout.IndexNames} curve",
        VolLayout.TypeNames,
        VolLayout.ForwardNames,
        VolLayout.OffsetNames
    );

    private readonly List<string> _titles;
    private readonly Caption? _first;
    private readonly int[] _labels;
    private readonly List<GridRow> _rows = [];
    private Line _above;
    private FileSummary? _summary;

    private Grid(SheetContext source, Line line, int[] axis, List<string> titles, Grid? previous)
        : base(source, new Header(line, Spellings))
    {
        (Axis, _above, _first) = (axis, new Line(0, []), previous?._first ?? previous?.Caption([]));
        var titled = Header.Columns.Where(c => Named.Contains(c.Name) || IsIgnored(c)).Select(c => c.Position).ToList();
        _labels = [.. Enumerable.Range(0, axis[0]).Except(titled)];
        _titles = [.. titles, .. _labels.Select(i => line[i])];
        var strays = Header.Columns.Where(c => c.Position > axis[0]).ExceptBy([.. axis, .. titled], c => c.Position);
        foreach (var column in strays)
        {
            source.Fault(
                line.Number,
                column.Title,
                "is not a tenor or strike like the other columns; mend it, or pass --ignore-column"
            );
        }
    }

    /// <summary>The positions of the columns that hold quotes.</summary>
    public int[] Axis { get; }

    /// <summary>The titles of the label columns, from left to right.</summary>
    public string Corner => string.Join(" x ", _labels.Select(i => Header.Line[i]).Where(title => title.Length > 0));

    /// <summary>Null when the line is not a grid's header.</summary>
    /// <param name="isTitled">A title stands between the previous row and this line.</param>
    public static Grid? Recognise(SheetContext source, Line line, List<string> titles, bool isTitled, Grid? previous)
    {
        var filled = Enumerable.Range(0, line.Cells.Length).Where(i => line[i].Length > 0).ToArray();
        var tenors = Array.FindAll(filled, i => Tenors.Parse(line[i]) is not null);
        if (tenors.Length > 0)
            return HeadsTenors(line, filled, tenors) ? new Grid(source, line, tenors, titles, previous) : null;

        var strikes = Array.FindAll(filled, i => i > 0 && StrikeAxis.IsStrike(line[i]));
        var hasAtm = strikes.Any(i => !Numbers.IsNumber(line[i]));
        var hasEnoughStrikes = strikes.Length > 1 || (hasAtm && filled.Length > 2);
        if (!hasEnoughStrikes)
            return null;

        var hasRowLabel =
            line.Filled.Any(cell => Tenors.Pair(cell) is not null) || (!hasAtm && line.Filled.Any(Dates.IsDate));

        // Below a grid, a row of figures with a mistyped label must not pass for a new header.
        var repeatsHeader = previous is not null && line.Filled.SequenceEqual(previous.Header.Line.Filled);
        var mayOpenGrid = previous is null || isTitled || hasAtm || repeatsHeader;
        return mayOpenGrid && !hasRowLabel ? new Grid(source, line, strikes, titles, previous) : null;
    }

    public override bool IsDataRow(Line line) => HasLabel(line) && HasQuoteOrGap(line) && !HasAxisTitle(line);

    public override void Read(Line line)
    {
        if (!CheckAlignment(line, Axis[^1] + 1, untitled: Axis[0]))
            return;

        FillMergedLabels(line);
        _above = line;

        var (date, labels, faults) = (
            new RowCells(Source, Header, line).Date("date"),
            new List<Tenor>(),
            Source.Import.Faults.Count
        );
        foreach (
            var (cell, title) in _labels
                .Select(i => (Cell: line[i], Title: Header.Line[i]))
                .Where(label => label.Cell.Length > 0)
        )
        {
            if (Tenors.Parse(cell) is { } tenor)
            {
                labels.Add(tenor);
            }
            else if (Tenors.Pair(cell) is var (first, second))
            {
                labels.AddRange(first, second);
            }
            else if (date is null && IsDateOrSerial(cell))
            {
                date = Source.Date(cell, line.Number, null);
            }
            else
            {
                Source.Fault(
                    line.Number,
                    title.Length > 0 ? title : null,
                    $"the label {ImportFaults.Quote(cell)} is not a tenor such as 5Y, a pair such as 10Y x 5Y, or a "
                        + "date"
                );
            }
        }

        if (Source.Import.Faults.Count > faults)
            return;
        if (labels.Count == 1 && Options.Tenor is { } swap && TenorsAcross(bareYears: false) is null)
            labels.Add(swap);
        if (_rows.Count >= Batch && date != _rows[^1].Date)
            Finish([]);
        if (_rows.Count > 0 && !IsLabelledLikeFirstRow(labels, date))
            Source.Fault(line.Number, null, $"its labels are not like those of line {_rows[0].Line.Number}");
        else
            _rows.Add(new GridRow(line, date, [.. labels]));
    }

    public override void Annotate(IReadOnlyList<string> notes) => _titles.AddRange(_above.Number == 0 ? notes : []);

    public override void Finish(IReadOnlyList<string> footnotes)
    {
        if (_rows is [{ Labels.Length: 0 }, ..])
            CurveHistory.Read(Source, this, _rows, Caption(footnotes));
        else if (_rows.Count > 0)
            new VolGrid(Source, this, _rows, Caption(footnotes), _first).Read();
        _rows.Clear();
    }

    public FileSummary Begin(InputKind kind, string layout) => Source.Summary = _summary ??= Source.Begin(kind, layout);

    /// <summary>The tenors across, or null if they are strikes.</summary>
    /// <param name="bareYears">Plain numbers count as years.</param>
    public Tenor[]? TenorsAcross(bool bareYears)
    {
        var tenors = Axis.Select(i => Header.Line[i])
            .Select(title =>
                Tenors.Parse(title) ?? (bareYears ? Tenors.Parse(title + "Y") ?? Tenors.InYears(title) : null)
            )
            .OfType<Tenor>()
            .ToArray();
        return tenors.Length == Axis.Length ? tenors : null;
    }

    private static bool HeadsTenors(Line line, int[] filled, int[] tenors)
    {
        var leavesRoomForLabels = tenors[0] > 0;
        var isDateAndOneTenor =
            filled.Length == 2 && Spellings.GetValueOrDefault(Header.Normalize(line[filled[0]])) == "date";
        var hasFigures = filled.Any(i => i > tenors[0] && Numbers.IsNumber(line[i]));
        return leavesRoomForLabels && (tenors.Length > 1 || isDateAndOneTenor) && !hasFigures;
    }

    private static bool IsDateOrSerial(string cell) => Dates.IsDate(cell) || Dates.Parse(cell, default) is not null;

    private bool HasLabel(Line line) =>
        line
            .Cells.Take(Axis[0])
            .Any(cell => Tenors.Parse(cell) is not null || Tenors.Pair(cell) is not null || Dates.IsDate(cell));

    private bool HasQuoteOrGap(Line line) => Axis.Any(i => Numbers.IsNumber(line[i]) || IsGap(line, i));

    // A date alone on its line is a title, however many empty cells follow it.
    private static bool IsGap(Line line, int position)
    {
        if (position >= line.Cells.Length || !Numbers.IsMissing(line[position]))
            return false;

        var isLoneDate = line.Filled.Count() == 1 && Dates.IsDate(line.Filled.First());
        return !isLoneDate;
    }

    private bool HasAxisTitle(Line line) =>
        Axis.Any(i => Tenors.Parse(line[i]) is not null || line[i].Equals("ATM", StringComparison.OrdinalIgnoreCase));

    private bool IsLabelledLikeFirstRow(List<Tenor> labels, DateOnly? date) =>
        labels.Count == _rows[0].Labels.Length && date.HasValue == _rows[0].Date.HasValue;

    // A label merged down over several rows is saved in the first of them only.
    private void FillMergedLabels(Line line)
    {
        var last = _labels.LastOrDefault(i => line[i].Length > 0);
        for (var i = 0; i < last; i++)
        {
            var isLabel = _labels.Contains(i) || i == Header["date"]?.Position || i == Header["index"]?.Position;
            if (isLabel && line[i].Length == 0)
                line.Cells[i] = _above[i];
        }
    }

    private Caption Caption(IReadOnlyList<string> footnotes) => new(Source, [.. _titles, .. footnotes]);
}
