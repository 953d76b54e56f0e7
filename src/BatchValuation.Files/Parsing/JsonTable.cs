using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace BatchValuation.Files.Parsing;

/// <summary>Reads JSON as <c>export</c> writes it: a list of rows, each with the same keys.</summary>
internal static partial class JsonTable
{
    public static bool IsJson(ReadOnlySpan<byte> head) => Opening().IsMatch(Encoding.UTF8.GetString(head));

    /// <summary>Tells an export, which is a JSON array, from a settings file in the same folder.</summary>
    public static bool IsExport(string path) =>
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
        && File.ReadLines(path).FirstOrDefault()?.TrimStart() is ['[', ..];

    /// <exception cref="UnreadableException">The JSON is not an array of flat objects.</exception>
    public static Sheet Open(string path)
    {
        SizeLimits.Check(new FileInfo(path).Length, SizeLimits.Xml, "JSON");
        try
        {
            using var stream = File.OpenRead(path);
            var rows = JsonSerializer.Deserialize<List<Dictionary<string, JsonElement>?>>(stream) ?? [];
            string[] titles = [.. rows.SelectMany(row => (row ?? throw new JsonException()).Keys).Distinct()];
            Line[] lines =
            [
                new(1, titles),
                .. rows.Select(
                    (row, i) => new Line(i + 2, Array.ConvertAll(titles, title => Text(row!.GetValueOrDefault(title))))
                ),
            ];
            return new Sheet(path, "JSON", Array.FindAll(lines, line => line.Filled.Any())) { Delimiter = ',' };
        }
        catch (JsonException)
        {
            throw new UnreadableException(
                "is JSON, but not a list of rows as export writes it; other tables are read from CSV and "
                    + "workbooks, and ORE and FpML from XML"
            );
        }
    }

    private static string Text(JsonElement cell) =>
        cell.ValueKind switch
        {
            JsonValueKind.Null or JsonValueKind.Undefined => "",
            JsonValueKind.String => cell.GetString()!.Trim(),
            JsonValueKind.Object or JsonValueKind.Array => throw new JsonException(),
            _ => cell.GetRawText(),
        };

    [GeneratedRegex(@"\A\uFEFF?\s*(\{\s*[""}]|\[\s*[\[{\]])")]
    private static partial Regex Opening();
}
