using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace BatchValuation.Files.Parsing;

/// <summary>
/// Streams a workbook's sheets as the text that their cells stand for. A formula gives its saved value.
/// </summary>
internal static partial class WorkbookTable
{
    static WorkbookTable() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>An xlsx file is a zip; an old xls file, or an encrypted workbook, is a compound file.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> head) =>
        head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <exception cref="UnreadableException">It is damaged, encrypted or too large.</exception>
    public static List<Sheet> Open(string path, bool isZip) =>
        Guarded(() =>
        {
            // An entry is never inflated beyond its stated length.
            if (isZip)
            {
                using var zip = ZipFile.OpenRead(path);
                SizeLimits.Check(
                    zip.Entries.Sum(entry => entry.Length),
                    SizeLimits.UnpackedWorkbook,
                    "an unpacked workbook"
                );
            }

            using var stream = File.OpenRead(path);
            using var reader = ExcelReaderFactory.CreateReader(stream);
            List<Sheet> sheets = [];
            do
            {
                var name = reader.Name;
                sheets.Add(
                    new Sheet(path, name, Read(path, sheets.Count, new(() => isZip ? ErrorCells.Of(path, name) : [])))
                );
            } while (reader.NextResult());
            return sheets;
        });

    private static IEnumerable<Line> Read(
        string path,
        int sheet,
        Lazy<Dictionary<(int Row, int Column), string>> errors
    )
    {
        using var stream = File.OpenRead(path);
        using var reader = Guarded(() => ExcelReaderFactory.CreateReader(stream));
        for (var i = 0; i < sheet; i++)
            Guarded(reader.NextResult);
        var number = 1;
        for (; Guarded(() => reader.Read() ? Row(reader, number, errors) : null) is { } cells; number++)
        {
            if (number > 1 << 20)
                throw new UnreadableException("is damaged: it has more rows than a sheet can");
            if (cells.Sum(cell => cell.Length) is > 0 and var length)
                yield return length <= SizeLimits.Row ? new Line(number, cells) : throw SizeLimits.LongRow(number);
        }
    }

    private static string[] Row(
        IExcelDataReader reader,
        int row,
        Lazy<Dictionary<(int Row, int Column), string>> errors
    )
    {
        var cells = new string[reader.FieldCount];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = reader.GetValue(i) switch
            {
                null => errors.Value.GetValueOrDefault((row, i), ""),
                DateTime time => time.ToString("yyyy-MM-dd"),
                double number => Number(number, reader.GetNumberFormatString(i) ?? ""),
                int number => Number(number, reader.GetNumberFormatString(i) ?? ""),
                var other => TextTable.Trim(other.ToString() ?? ""),
            };
        }

        return cells;
    }

    private static string Number(double value, string format)
    {
        // A bare % in the format scales what is shown; a quoted one, or bp, only names the unit.
        var scales = format.Contains('%') && Literal().Replace(format, "").Contains('%') && Math.Abs(value) < 1e15;
        var text = scales ? ((decimal)value * 100).ToString("0.############################") : value.ToString("R");

        // A fourth decimal stops the point in 1.234 from being read as a thousands separator.
        if (text is [.., '.', _, _, _] && !text.Contains('E'))
            text += "0";
        return text
            + (
                format.Contains('%') ? "%"
                : format.Contains("bp", StringComparison.OrdinalIgnoreCase) ? "bp"
                : ""
            );
    }

    // A damaged package surfaces as almost any exception from the zip, XML and workbook readers.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not (UnreadableException or UnauthorizedAccessException or OutOfMemoryException))
        {
            throw new UnreadableException($"cannot be read as a workbook: {e.Message}");
        }
    }

    [GeneratedRegex("\"[^\"]*\"|[\\\\_].")]
    private static partial Regex Literal();
}
