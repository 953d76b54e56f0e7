using System.Text;
using System.Xml;

namespace BatchValuation.Files.Parsing;

/// <summary>Reads XML without a DTD or external entities.</summary>
internal static class XmlFile
{
    private const int MaxDepth = 32;

    static XmlFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether a file's first bytes, past any byte-order mark and blanks, open a tag.</summary>
    public static bool IsXml(ReadOnlySpan<byte> head) =>
        head.TrimStart([(byte)0xEF, (byte)0xBB, (byte)0xBF, (byte)0xFE, (byte)0xFF, .. "\0 \t\r\n"u8])
            is [(byte)'<', ..];

    public static XmlReader Open(string path) => Open(File.OpenRead(path));

    public static XmlReader Open(Stream stream) =>
        XmlReader.Create(
            stream,
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                IgnoreComments = true,
                CloseInput = true,
            }
        );

    // Returns the root's name, after checking that the whole file is well-formed and not nested too deeply.
    public static string Root(string path)
    {
        using var reader = Open(path);
        reader.MoveToContent();
        var root = reader.LocalName;
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                throw new UnreadableException(
                    $"its elements are nested over {MaxDepth} deep",
                    ((IXmlLineInfo)reader).LineNumber
                );
            }
        }

        return root;
    }

    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (XmlException e)
        {
            throw new UnreadableException(
                e.Message.Contains("DTD", StringComparison.Ordinal)
                    ? "XML with a DTD is refused; take the DOCTYPE out"
                    : $"is not well-formed XML: {e.Message}"
            );
        }
    }
}
