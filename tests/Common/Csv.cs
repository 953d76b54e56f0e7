using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace BatchValuation.Testing;

/// <summary>Reads CSV without the product's own reader.</summary>
internal static class Csv
{
    public static List<CsvRow> Read(string path) => Parse(File.ReadAllText(path));

    public static List<CsvRow> Parse(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields() ?? [];
        List<CsvRow> rows = [];
        while (parser.ReadFields() is { } cells)
            rows.Add(new CsvRow(header.Zip(cells).ToDictionary()));
        return rows;
    }
}

internal sealed class CsvRow(Dictionary<string, string> cells)
{
    public IReadOnlyDictionary<string, string> Cells => cells;

    public string this[string column] => cells[column];

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public DateOnly Date(string column) => DateOnly.Parse(cells[column], CultureInfo.InvariantCulture);

    public override string ToString() => string.Join(",", cells.Values);
}
