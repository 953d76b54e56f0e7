using System.IO.Compression;
using System.Xml;

namespace BatchValuation.Files.Parsing;

/// <summary>
/// Finds an xlsx sheet's errors, and its formulas without a saved value. ExcelDataReader gives both as empty cells,
/// which would turn a <c>#REF!</c> in an optional column into the default.
/// </summary>
internal static class ErrorCells
{
    /// <summary>By row, from one, and column, from zero.</summary>
    public static Dictionary<(int Row, int Column), string> Of(string path, string sheet)
    {
        using var zip = ZipFile.OpenRead(path);
        var id = Elements(zip, "xl/workbook.xml")
            .Where(e => e.LocalName == "sheet" && e["name"] == sheet)
            .Select(RelationId)
            .First();
        var target = Elements(zip, "xl/_rels/workbook.xml.rels")
            .Where(e => e["Id"] == id)
            .Select(e => e["Target"]!)
            .First();

        Dictionary<(int, int), string> found = [];
        var (row, column, type) = (0, -1, (string?)null);
        foreach (var element in Elements(zip, target.StartsWith('/') ? target[1..] : $"xl/{target}"))
        {
            switch (element.LocalName)
            {
                case "row":
                    (row, column) = (element["r"] is { } number ? int.Parse(number) : row + 1, -1);
                    break;
                case "c":
                    column = element["r"] is { } address
                        ? address.TakeWhile(char.IsLetter).Aggregate(0, (sum, c) => (26 * sum) + c - 'A' + 1) - 1
                        : column + 1;
                    type = element["t"];
                    break;
                case "f":
                    found[(row, column)] = "a formula with no saved value";
                    break;
                case "v" when type == "e":
                    found[(row, column)] = element.Read() && element.Value.Length > 0 ? element.Value : "#ERROR";
                    break;
                case "v"
                    when found.Count > 0
                        && (type == "str" || (!element.IsEmptyElement && element.Read() && element.Value.Length > 0)):
                    found.Remove((row, column));
                    break;
            }
        }

        return found;
    }

    private static string? RelationId(XmlReader element)
    {
        while (element.MoveToNextAttribute() && element.LocalName != "id")
            continue;
        return element.Value;
    }

    private static IEnumerable<XmlReader> Elements(ZipArchive zip, string part)
    {
        var entry = zip.Entries.FirstOrDefault(e =>
            e.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );
        using var reader = XmlFile.Open(entry?.Open() ?? throw new InvalidDataException($"it has no {part}"));
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
                yield return reader;
        }
    }
}
