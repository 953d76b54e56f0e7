using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using ClosedXML.Excel;

namespace BatchValuation.Files.Writing;

/// <summary>Writes a sheet for each table, with a frozen header, filters, and formats that change no value.</summary>
internal static class Workbook
{
    private const int MostRows = 1_048_576;
    private const int Widest = 60;

    public static void Write(IEnumerable<Table> tables, Stream output)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
            Fill(workbook.AddWorksheet(table.Name), table);

        // The output may be a pipe, and a package needs to seek.
        using var buffer = new MemoryStream();
        workbook.SaveAs(buffer);
        buffer.WriteTo(output);
    }

    private static void Fill(IXLWorksheet sheet, Table table)
    {
        var (at, looks) = (1, table.Columns.Select(name => new Look(name)).ToArray());
        foreach (var row in table.Rows)
        {
            if (++at > MostRows)
            {
                throw new RefusedException(
                    $"A sheet holds {MostRows:N0} rows, and {table.Name} has more. Use --format csv."
                );
            }
            for (var i = 0; i < row.Length; i++)
            {
                if (row[i] is not { } cell)
                    continue;
                sheet.Cell(at, i + 1).Value = Value(cell);
                looks[i].Add(cell);
            }
        }

        for (var i = 0; i < looks.Length; i++)
        {
            sheet.Cell(1, i + 1).Value = table.Columns[i];
            sheet.Column(i + 1).Width = Math.Min(looks[i].Width, Widest);
            if (looks[i].Format is { } format)
                sheet.Column(i + 1).Style.NumberFormat.Format = format;
        }

        var header = sheet.Range(1, 1, 1, looks.Length).Style;
        header.Font.Bold = true;
        header.Fill.BackgroundColor = XLColor.FromArgb(0xDD, 0xE5, 0xF0);
        sheet.SheetView.FreezeRows(1);
        sheet.Range(1, 1, at, looks.Length).SetAutoFilter();
    }

    // ClosedXML takes a leading apostrophe for the mark of text, and drops it.
    private static XLCellValue Value(object cell) =>
        cell switch
        {
            bool flag => flag,
            double or int or long => Convert.ToDouble(cell),
            DateOnly date => date.ToDateTime(default),
            _ => TableWriter.Text(cell) is var text && text.StartsWith('\'') ? $"'{text}" : text,
        };

    /// <summary>A column's format and width, from what it holds: money gets two decimals, and rates six.</summary>
    private sealed class Look(string name)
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
