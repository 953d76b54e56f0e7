using System.Text.RegularExpressions;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Formats;
using BatchValuation.Files.Formats.Strata;
using BatchValuation.Files.Grids;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Import;

/// <summary>Finds the tables of a sheet among its titles and notes, and reads each by its layout.</summary>
internal static partial class TableFinder
{
    private const int MaxNoteLines = 100;

    public static IEnumerable<long> Read(SheetContext source)
    {
        var (table, hasRows, tooEarly) = ((Table?)null, false, 0);
        List<Line> notes = [];
        foreach (var raw in source.Sheet.Lines)
        {
            if (table is null && raw.Filled.Count() <= 2 && Dates.IsTooEarly(raw[0]))
            {
                tooEarly++;
                continue;
            }

            table ??= Series(source, raw, notes);
            foreach (var line in table?.Rows(raw) ?? [raw])
            {
                var isRow = table?.Layout.IsDataRow(line) == true;
                if (table is not null && IsFootnote(line))
                {
                    notes.Add(line);
                }
                else if (!isRow && Recognise(source, raw, notes, table?.Layout) is { } next)
                {
                    table?.Finish([]);
                    (table, notes) = (next, []);
                }
                else if (table is null || (!isRow && IsText(line)))
                {
                    notes.Add(line);
                }
                else
                {
                    if (notes.Count > 0)
                        table.Layout.Annotate(Texts(notes));
                    PassOver(source, notes);
                    table.Layout.Read(line);
                    hasRows = true;
                    yield return line.Number;
                }
            }

            if (notes.Count > MaxNoteLines)
                break;
        }

        if (tooEarly > 0)
            source.Note($"passed over {tooEarly:N0} rows from before {BusinessCalendar.FirstYear}");
        if (table is null)
        {
            RefuseUnlessText(source, notes);
            yield break;
        }

        if (!hasRows)
            throw new UnreadableException("has a header but no rows");
        if (notes.Count > MaxNoteLines)
            throw new UnreadableException($"over {MaxNoteLines} lines in a row are not data", notes[0].Number);
        table.Finish(Texts(notes));
        PassOver(source, notes);
        yield return 0;
    }

    private static Table? Recognise(SheetContext source, Line line, List<Line> above, Layout? previous)
    {
        var thirdParty = StrataTrades.Recognise(source, line)
            ?? EcbFxRates.Recognise(source, line)
            ?? (Layout?)CentralBankLayout.Recognise(source, line);
        if (thirdParty is not null)
            return new Table(source, thirdParty, line, new Reshaped(line, row => [row]));

        var (titles, reshaping) = (Titles(source, above), new Reshaping(source));
        var named = reshaping.RenameColumns(line);
        var shape = reshaping.Of(named) ?? new Reshaped(named, row => [row]);
        var layout = Grid.Recognise(source, shape.Header, titles, above.Count > 0, previous as Grid)
            ?? (Layout?)LongLayout.Recognise(source, shape.Header, titles);
        return layout is null ? null : new Table(source, layout, line, shape);
    }

    // A series of fixings needs no header. It starts at its first data row, and the lines above are its titles.
    private static Table? Series(SheetContext source, Line line, List<Line> above)
    {
        var titles = Titles(source, above);
        if (FixingSeries.Of(source, line, above, titles) is not { } shape)
            return null;
        above.Clear();
        return new Table(source, LongLayout.Recognise(source, shape.Header, titles)!, shape.Header, shape);
    }

    private static List<string> Titles(SheetContext source, List<Line> above) =>
        source.Sheet.Name is { } name ? [.. Texts(above), name] : Texts(above);

    private static List<string> Texts(List<Line> lines) => lines.ConvertAll(line => string.Join(' ', line.Filled));

    private static bool IsFootnote(Line line)
    {
        var first = Array.Find(line.Cells, cell => cell.Length > 0)!;
        return !char.IsDigit(first[0])
            && Footnote().IsMatch(first)
            && line.Filled.Count(cell => !Numbers.IsNumber(cell)) <= 3;
    }

    // A lone number, or a token with digits, is more likely a truncated row than a note.
    private static bool IsText(Line line)
    {
        if (line.Filled.ToList() is not [var cell])
            return !line.Filled.Any(Numbers.IsNumber);

        var namesOffset =
            cell.StartsWith("ATM", StringComparison.OrdinalIgnoreCase)
            || cell.EndsWith("bp", StringComparison.OrdinalIgnoreCase);
        var readsLikeProse = cell.AsSpan().ContainsAny(" :#*`") || !cell.Any(char.IsDigit);
        return namesOffset || (readsLikeProse && !Numbers.IsNumber(cell));
    }

    private static void PassOver(SheetContext source, List<Line> notes)
    {
        foreach (var line in notes)
            source.Note($"line {line.Number} is a note, not data: {ImportFaults.Quote(string.Join(' ', line.Filled))}");
        notes.Clear();
    }

    // A cover sheet without numbers is skipped. A sheet with numbers in no known layout is refused.
    private static void RefuseUnlessText(SheetContext source, List<Line> lines)
    {
        var isSheet = source.Sheet.Name is not null;
        var linesOfFigures = lines.Count(line => line.Filled.Count() > 1 && line.Filled.Any(Numbers.IsNumber));
        if (isSheet && lines.Count <= MaxNoteLines && linesOfFigures < 2)
        {
            source.Note("passed over, as it holds no table");
            return;
        }

        if (lines.Count == 0)
            throw new UnreadableException("is empty");

        var (nearest, verdict) = LongLayout.Nearest(source, lines.Take(20).Select(new Reshaping(source).RenameColumns));
        var advice =
            (source.Options.As is null ? "; --as names the kind" : "")
            + (isSheet && source.Options.Sheets.Count == 0 ? "; --sheet names the sheets to read" : "");
        throw new UnreadableException(
            $"its columns are not those of any layout, nor is it a grid of tenors or strikes; {verdict}. "
                + $"--column \"TITLE=NAME\" gives a column one of our names, or a tenor such as 5Y or 1Yx5Y{advice}",
            nearest.Number
        );
    }

    [GeneratedRegex(
        @"^(?:(?:sources?|notes?|(?:grand )?totals?|sum|average|disclaimer)\s*(?::.*)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Footnote();

    /// <param name="header">The header line before it was reshaped.</param>
    private sealed class Table(SheetContext source, Layout layout, Line header, Reshaped shape)
    {
        private readonly RowTidier? _tidier = RowTidier.For(source, layout);

        public Layout Layout => layout;

        public IEnumerable<Line> Rows(Line line)
        {
            if (line[0] == header[0] && line.Filled.SequenceEqual(header.Filled))
                return [shape.Header with { Number = line.Number }];
            return _tidier is null ? shape.Rows(line) : shape.Rows(line).Select(_tidier.Tidy).OfType<Line>();
        }

        public void Finish(IReadOnlyList<string> footnotes)
        {
            layout.Finish(footnotes);
            _tidier?.Finish();
        }
    }
}
