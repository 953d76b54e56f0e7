using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace BatchValuation.Files.Reading;

/// <summary>One row of a file, with trimmed cells.</summary>
internal readonly record struct Line(long Number, string[] Cells);

/// <summary>A file that cannot be read as a table at all.</summary>
internal sealed class UnreadableException(string message, long? line = null) : Exception(message)
{
    public long? Line => line;
}

/// <summary>Reads delimited text. A byte-order mark names the encoding; without one it is UTF-8.</summary>
internal static class TextTable
{
    /// <summary>The rows that are not blank.</summary>
    /// <exception cref="UnreadableException">The file is not text, or its quotes do not pair up.</exception>
    public static IEnumerable<Line> Read(string path)
    {
        using var reader = new StreamReader(path, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        using var parser = new CsvParser(reader, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            DetectDelimiter = true,
            DetectDelimiterValues = [",", ";", "\t"],
            TrimOptions = TrimOptions.Trim,
            BadDataFound = bad => throw new UnreadableException("a quotation mark is out of place", bad.Context.Parser?.RawRow),
        });
        while (parser.Read())
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (Array.Exists(cells, cell => cell.AsSpan().ContainsAny('\0', '\uFFFD')))
                throw new UnreadableException("this is not UTF-8 text; save the file as CSV in UTF-8", parser.RawRow);
            if (Array.Exists(cells, cell => cell.Length > 0))
                yield return new Line(parser.RawRow, cells);
        }
    }
}
