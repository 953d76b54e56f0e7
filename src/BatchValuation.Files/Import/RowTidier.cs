using System.Text.RegularExpressions;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Grids;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Import;

/// <summary>
/// Cleans rows of market data: drops side notes and dates before the calendars begin, and turns years into tenors.
/// </summary>
internal sealed partial class RowTidier(SheetContext source, Layout table)
{
    private readonly int _width = table.Header.Columns[^1].Position + 1;
    private readonly int? _date = table.Header["date"]?.Position ?? (table is Grid ? 0 : null);
    private readonly int[] _terms =
    [
        .. table
            .Header.Columns.Where(column =>
                table is Grid grid
                    ? column.Position < grid.Axis[0] && TermWord().IsMatch(column.Title)
                    : column.Name is "expiry" or "tenor" or "maturity"
            )
            .Select(column => column.Position),
    ];
    private int _tooEarly;

    public static RowTidier? For(SheetContext source, Layout table) =>
        table is Grid or LongLayout { HoldsQuotes: true } ? new(source, table) : null;

    /// <summary>Null if the row is dropped.</summary>
    public Line? Tidy(Line line)
    {
        for (var i = 0; i < line.Cells.Length; i++)
            line.Cells[i] = UnicodeText.ToHalfWidth(line.Cells[i]);
        if (_date is { } date && Dates.IsTooEarly(line[date]))
        {
            _tooEarly++;
            return null;
        }

        // Text beyond an empty column is a side note. A number there may be a misaligned row, so it is kept as a fault.
        if (
            line.Cells.Length > _width
            && line[_width].Length == 0
            && line.Cells[_width..].FirstOrDefault(cell => cell.Length > 0) is { } first
            && !Numbers.IsNumber(first)
        )
        {
            source.Note(
                $"line {line.Number} has a note beside the table: "
                    + $"{ImportFaults.Quote(string.Join(' ', line.Cells[_width..]).Trim())}"
            );
            line = line with { Cells = line.Cells[.._width] };
        }

        foreach (var position in _terms)
        {
            if (
                line.Filled.Count() > 1
                && line[position] is [.., >= '0' and <= '9']
                && Tenors.InYears(line[position]) is { } years
            )
            {
                source.Note($"plain numbers under {ImportFaults.Quote(table.Header.Line[position])} are read as years");
                line.Cells[position] = years.ToString();
            }
        }
        return line.Filled.Any() ? line : null;
    }

    public void Finish()
    {
        if (_tooEarly > 0)
        {
            source.Note(
                $"passed over {_tooEarly:N0} {(_tooEarly == 1 ? "row" : "rows")} from before "
                    + $"{BusinessCalendar.FirstYear}"
            );
        }
    }

    [GeneratedRegex(
        @"^(?!.*\b(month|day|week))(?=.*(expir|tenor|term|matur|option|swap|year))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TermWord();
}
