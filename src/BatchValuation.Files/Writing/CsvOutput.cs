using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace BatchValuation.Files.Writing;

/// <summary>CSV that a spreadsheet can open safely.</summary>
internal sealed class CsvOutput(Stream stream, bool leaveOpen) : IDisposable
{
    private readonly CsvWriter _csv = new(
        new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen), new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });

    public long Rows { get; private set; }

    public void Write(object?[] row)
    {
        // A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. Numbers keep their sign.
        foreach (var cell in row)
        {
            var field = cell is string and ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{cell}" : TableWriter.Text(cell);
            _csv.WriteField(field, shouldQuote: field.AsSpan().ContainsAny(",\";\t\r\n"));
        }

        _csv.NextRecord();
        Rows++;
    }

    public void Dispose() => _csv.Dispose();
}
