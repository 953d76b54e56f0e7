using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using ClosedXML.Excel;

namespace BatchValuation.Files.Writing;

/// <summary>Writes a sheet for each table.</summary>
internal static class Workbook
{
    private const int MostRows = 1_048_576;

    public static void Write(IEnumerable<Table> tables, Stream output)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            var sheet = workbook.AddWorksheet(table.Name);
            var at = 0;
            foreach (var row in table.Rows.Prepend([.. table.Columns]))
            {
                if (++at > MostRows)
                    throw new RefusedException($"A sheet holds {MostRows:N0} rows, and {table.Name} has more. Use --format csv.");
                for (var i = 0; i < row.Length; i++)
                    sheet.Cell(at, i + 1).Value = Value(row[i]);
            }

            sheet.Row(1).Style.Font.Bold = true;
            sheet.SheetView.FreezeRows(1);
            sheet.Columns(1, table.Columns.Count).Width = 18;
        }

        // The output may be a pipe, and a package needs to seek.
        using var buffer = new MemoryStream();
        workbook.SaveAs(buffer);
        buffer.WriteTo(output);
    }

    private static XLCellValue Value(object? cell) => cell switch
    {
        null => Blank.Value,
        bool flag => flag,
        double or int or long => Convert.ToDouble(cell),
        DateOnly date => date.ToDateTime(default),
        _ => TableWriter.Text(cell),
    };
}
