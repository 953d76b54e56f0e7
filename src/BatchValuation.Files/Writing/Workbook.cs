using System.Drawing;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace BatchValuation.Files.Writing;

/// <summary>Writes a sheet for each table, with a frozen header, filters, and formats that change no value.</summary>
internal static class Workbook
{
    private const int MaxRows = 1_048_576;
    private const int MaxWidth = 60;

    public static void Write(IEnumerable<Table> tables, Stream output)
    {
        // All rows are read first: a sheet starts with its columns' widths, and a refusal must come before any output.
        List<Sheet> sheets = [];
        try
        {
            foreach (var table in tables)
            {
                sheets.Add(new Sheet(table, new RowSpool(), [.. table.Columns.Select(name => new ColumnFormat(name))]));
                Fill(sheets[^1]);
            }

            WriteAsync(sheets, output).GetAwaiter().GetResult();
        }
        finally
        {
            sheets.ForEach(sheet => sheet.Spool.Dispose());
        }
    }

    private static void Fill(Sheet sheet)
    {
        foreach (var row in sheet.Table.Rows)
        {
            if (sheet.Spool.Rows + 1 >= MaxRows)
            {
                throw new RefusedException(
                    $"A sheet holds {MaxRows:N0} rows, and {sheet.Table.Name} has more. Use --format csv."
                );
            }

            sheet.Spool.Add(row);
            for (var i = 0; i < row.Length; i++)
            {
                if (row[i] is { } cell)
                    sheet.Formats[i].Add(cell);
            }
        }
    }

    private static async Task WriteAsync(List<Sheet> sheets, Stream output)
    {
        var options = new SpreadCheetahOptions { CompressionLevel = SpreadCheetahCompressionLevel.Fastest };
        await using var workbook = await Spreadsheet.CreateNewAsync(output, options);
        var header = workbook.AddStyle(
            new Style { Font = { Bold = true }, Fill = { Color = Color.FromArgb(0xDD, 0xE5, 0xF0) } }
        );
        foreach (var sheet in sheets)
        {
            var styles = Array.ConvertAll(sheet.Formats, column =>
                column.Format is { } format
                    ? workbook.AddStyle(new Style { Format = NumberFormat.Custom(format) })
                    : null
            );
            await workbook.StartWorksheetAsync(sheet.Table.Name, Layout(sheet));
            await workbook.AddHeaderRowAsync(sheet.Table.Columns.ToArray(), header);

            var cells = new StyledCell[styles.Length];
            foreach (var row in sheet.Spool.Read(cells.Length))
            {
                for (var i = 0; i < cells.Length; i++)
                    cells[i] = CellOf(row[i], styles[i]);
                await workbook.AddRowAsync(cells);
            }
        }

        await workbook.FinishAsync();
    }

    private static WorksheetOptions Layout(Sheet sheet)
    {
        var range = $"A1:{SpreadsheetUtility.GetColumnName(sheet.Formats.Length)}{sheet.Spool.Rows + 1}";
        var layout = new WorksheetOptions { FrozenRows = 1, AutoFilter = new AutoFilterOptions(range) };
        foreach (var (i, column) in sheet.Formats.Index())
            layout.Column(i + 1).Width = Math.Min(column.Width, MaxWidth);
        return layout;
    }

    private static StyledCell CellOf(object? cell, StyleId? style) =>
        cell switch
        {
            bool flag => new StyledCell(flag, null),
            double number => new StyledCell(number, style),
            DateOnly date => new StyledCell(date.ToDateTime(default), style),
            _ => new StyledCell((string?)cell, null),
        };

    private sealed record Sheet(Table Table, RowSpool Spool, ColumnFormat[] Formats);

    /// <summary>A column's format and width, from what it holds: money gets two decimals, and rates six.</summary>
    private sealed class ColumnFormat(string name)
    {
        private double? _largest;
        private bool _hasDates;
        private int _longest;

        public string? Format =>
            _hasDates
                ? "yyyy-mm-dd"
                : _largest switch
                {
                    null => null,
                    >= 100 => "#,##0.00",
                    > 0 and < 1e-4 => "0.00E+00",
                    _ => "0.000000",
                };

        // The filter's button takes room from the header.
        public int Width =>
            Math.Max(
                name.Length + 4,
                Math.Max(_longest, _largest is { } largest ? (-largest).ToString(Format).Length : 0) + 2
            );

        public void Add(object cell)
        {
            _hasDates |= cell is DateOnly;
            if (cell is double number)
                _largest = Math.Max(_largest ?? 0, Math.Abs(number));
            else
                _longest = Math.Max(_longest, TableWriter.Text(cell).Length);
        }
    }
}
