using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace BatchValuation.Files.Writing;

/// <summary>CSV that a spreadsheet can open safely.</summary>
internal sealed class CsvOutput(Stream stream, bool leaveOpen) : IDisposable
{
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",\";\t\r\n");

    private readonly CsvWriter _csv = new(
        new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen),
        new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }
    );

    public long Rows { get; private set; }

    /// <summary>Removes the apostrophe that <see cref="Write"/> puts before text that looks like a formula.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    public void Write(object?[] row)
    {
        // A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. Numbers keep their
        // sign.
        foreach (var cell in row)
        {
            var field = cell is string text && NeedsGuard(text) ? $"'{text}" : TableWriter.Text(cell);
            _csv.WriteField(field, shouldQuote: field.AsSpan().ContainsAny(Quoted));
        }

        _csv.NextRecord();
        Rows++;
    }

    public void Dispose() => _csv.Dispose();

    // Text that looks guarded already is guarded again, so that reading it back is exact.
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
