using System.IO.Compression;
using System.Text;

namespace BatchValuation.Files.Parsing;

/// <summary>A zip file that holds one CSV file, as the ECB's history of FX rates comes.</summary>
internal static class ZippedText
{
    /// <summary>Null for any other zip, such as a workbook.</summary>
    public static Sheet? Open(string path, Encoding? codePage)
    {
        using var text = new MemoryStream();
        try
        {
            using var zip = ZipFile.OpenRead(path);
            if (zip.Entries is not [var only] || !only.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
                return null;

            SizeLimits.Check(only.Length, SizeLimits.Xml, "zipped text");
            using var content = only.Open();
            content.CopyTo(text);
        }
        catch (InvalidDataException)
        {
            return null;
        }

        var bytes = text.ToArray();
        return TextTable.Open(path, () => new MemoryStream(bytes), codePage);
    }
}
