using System.Text.RegularExpressions;
using BatchValuation.Files.Foreign;
using BatchValuation.Files.Foreign.Strata;
using BatchValuation.Files.Grids;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;

namespace BatchValuation.Files.Import;

/// <summary>Finds the tables of a sheet among its titles and notes, and reads each by its layout.</summary>
internal static partial class TableFinder
{
    private const int MostTitles = 100;

    public static IEnumerable<long> Read(SheetContext source)
    {
        var (table, hasRows) = ((Layout?)null, false);
        List<Line> notes = [];
        foreach (var line in source.Sheet.Lines)
        {
            if (table is not null && IsFootnote(line))
            {
                notes.Add(line);
            }
            else if (table?.Holds(line) != true && Recognise(source, line, notes, table) is { } next)
            {
                table?.Finish([]);
                (table, notes) = (next, []);
            }
            else if (table is null || (!table.Holds(line) && IsText(line)))
            {
                notes.Add(line);
            }
            else
            {
                if (notes.Count > 0)
                    table.Annotate(Texts(notes));
                PassOver(source, notes);
                table.Read(line);
                hasRows = true;
                yield return line.Number;
            }

            if (notes.Count > MostTitles)
                break;
        }

        if (table is null)
        {
            RefuseUnlessText(source, notes);
            yield break;
        }

        if (!hasRows)
            throw new UnreadableException("has a header but no rows");
        if (notes.Count > MostTitles)
            throw new UnreadableException($"over {MostTitles} lines in a row are not data", notes[0].Number);
        table.Finish(Texts(notes));
        PassOver(source, notes);
        yield return 0;
    }

    private static Layout? Recognise(SheetContext source, Line line, List<Line> above, Layout? previous)
    {
        var titles = Texts(above);
        if (source.Sheet.Name is { } name)
            titles.Add(name);
        return StrataTrades.Recognise(source, line)
            ?? EcbFxRates.Recognise(source, line)
            ?? CentralBankLayout.Recognise(source, line)
            ?? Grid.Recognise(source, line, titles, above.Count > 0, previous as Grid)
            ?? (Layout?)LongLayout.Recognise(source, line, titles);
    }

    private static List<string> Texts(List<Line> lines) => lines.ConvertAll(line => string.Join(' ', line.Filled));

    private static bool IsFootnote(Line line)
    {
        var first = Array.Find(line.Cells, cell => cell.Length > 0)!;
        return !char.IsDigit(first[0])
            && Footnote().IsMatch(first)
            && line.Filled.Count(cell => !Numbers.IsNumber(cell)) <= 3;
    }

    // A lone word or figure is likelier what is left of a row.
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

    // A workbook may have a cover sheet. A sheet with figures that we cannot place must not pass in silence.
    private static void RefuseUnlessText(SheetContext source, List<Line> lines)
    {
        var isSheet = source.Sheet.Name is not null;
        var linesOfFigures = lines.Count(line => line.Filled.Count() > 1 && line.Filled.Any(Numbers.IsNumber));
        if (isSheet && lines.Count <= MostTitles && linesOfFigures < 2)
        {
            source.Note("passed over, as it holds no table");
            return;
        }

        throw lines.Count == 0
            ? new UnreadableException("is empty")
            : new UnreadableException(
                $"its columns are not those of {string.Join(", ", EnumNames.All<InputKind>())}, nor is it a grid of "
                    + "tenors or strikes; "
                    + $"--as names the kind{(isSheet ? ", and --sheet the sheets to read" : "")}",
                lines[0].Number
            );
    }

    [GeneratedRegex(
        @"^(?:(?:sources?|notes?|(?:grand )?totals?|sum|average|disclaimer)\s*(?::.*)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Footnote();
}
