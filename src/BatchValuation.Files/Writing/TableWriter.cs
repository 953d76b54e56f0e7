using System.Globalization;
using System.Text.Json;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Writing;

internal enum ExportFormat
{
    Csv,
    Json,
    Xlsx,
}

/// <summary>Writes tables with ISO dates and doubles that round-trip.</summary>
internal static class TableWriter
{
    /// <summary>Only a workbook holds more than one table.</summary>
    public static void Write(IEnumerable<Table> tables, ExportFormat format, Stream output)
    {
        if (format == ExportFormat.Xlsx)
            Workbook.Write(tables, output);
        else if (format == ExportFormat.Json)
            WriteJson(tables.Single(), output);
        else
            WriteCsv(tables.Single(), output);
    }

    public static string Text(object? cell) =>
        cell switch
        {
            null => "",
            bool flag => flag ? "true" : "false",
            DateOnly date => date.ToString("O"),
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture),
            DayCount dayCount => IndexSettings.Spell(dayCount),
            Enum choice => EnumNames.Spell(choice),
            string[] list => string.Join(" ", list),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    private static void WriteCsv(Table table, Stream output)
    {
        using var csv = new CsvOutput(output, leaveOpen: true);
        foreach (var row in table.Rows.Prepend([.. table.Columns]))
            csv.Write(row);
    }

    private static void WriteJson(Table table, Stream output)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true });
        json.WriteStartArray();
        foreach (var row in table.Rows)
        {
            json.WriteStartObject();
            for (var i = 0; i < row.Length; i++)
            {
                json.WritePropertyName(table.Columns[i]);
                JsonSerializer.Serialize(json, row[i]);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        output.WriteByte((byte)'\n');
    }
}
