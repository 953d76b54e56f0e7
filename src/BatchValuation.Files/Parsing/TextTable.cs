using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace BatchValuation.Files.Parsing;

/// <summary>Reads delimited text, in whatever encoding and with whatever delimiter.</summary>
internal static partial class TextTable
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    static TextTable() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Null for a name that is no encoding's.</summary>
    public static Encoding? FindEncoding(string name)
    {
        try
        {
            return int.TryParse(
                name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name,
                out var page
            )
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <param name="codePage">For a file that is not Unicode.</param>
    /// <exception cref="UnreadableException">The file is not text, or a row is too long.</exception>
    public static Sheet Open(string path, Encoding? codePage) => Open(path, () => File.OpenRead(path), codePage);

    /// <summary>Reads from any stream, such as an entry of a zip file.</summary>
    public static Sheet Open(string path, Func<Stream> open, Encoding? codePage)
    {
        var (encoding, assumed) = (Utf16WithoutMark(open) ?? StrictUtf8, false);
        string head;
        try
        {
            head = Validate(open, encoding);
        }
        catch (DecoderFallbackException)
        {
            (encoding, assumed) = (codePage ?? Encoding.GetEncoding(1252), codePage is null);
            head = Validate(open, encoding);
        }

        var delimiter = Delimiter(head);
        return new Sheet(path, null, Read(open, encoding, delimiter))
        {
            Delimiter = delimiter,
            AssumesCodePage = assumed,
        };
    }

    /// <summary>Trims white space, zero-width characters and control marks.</summary>
    public static string Trim(string cell) =>
        cell.Length == 0 || (cell[0] is > ' ' and < '\x7f' && cell[^1] is > ' ' and < '\x7f')
            ? cell
            : cell.Trim().Trim('\u200B', '\uFEFF', '\u200E', '\u200F', '\x1A').Trim();

    private static Encoding? Utf16WithoutMark(Func<Stream> open)
    {
        using var stream = open();
        Span<byte> head = stackalloc byte[4];
        return head[..stream.ReadAtLeast(head, 4, throwOnEndOfStream: false)] switch
        {
            [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    // Validates the encoding and the row lengths before any row is used, and returns the first block of text.
    private static string Validate(Func<Stream> open, Encoding encoding)
    {
        using var reader = new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
        var (buffer, head, length) = (new char[SizeLimits.Row / 2], (string?)null, 0);
        while (reader.ReadBlock(buffer) is > 0 and var count)
        {
            var block = buffer.AsSpan(0, count);
            head ??= block.ToString();
            if (block.Contains('\0'))
                throw new UnreadableException("is not text, as it holds NUL bytes; save it as CSV or xlsx");
            var end = block.IndexOfAny('\r', '\n');
            if (length + (end < 0 ? count : end) > SizeLimits.Row)
                throw SizeLimits.LongRow(null);
            length = end < 0 ? length + count : count - 1 - block.LastIndexOfAny('\r', '\n');
        }

        return head ?? "";
    }

    // Each line votes. A comma between digits may be a decimal mark, so it counts only where nothing else does.
    private static char Delimiter(string head)
    {
        if (head is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', ',' or ';' or '\t' or '|', ..])
            return head[4];
        var votes = Quoted()
            .Replace(head, "q")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Take(200)
            .Select(line =>
            {
                var commas = Math.Max(line.Count(c => c == ',') - CommaInNumber().Count(line), 0);
                var best = new[]
                {
                    ('\t', line.Count(c => c == '\t')),
                    (';', line.Count(c => c == ';')),
                    (',', commas),
                }.MaxBy(c => c.Item2);
                return best.Item2 > 0 ? best
                    : line.Contains('|') ? ('|', 1)
                    : (',', 0);
            });
        return votes.GroupBy(vote => vote.Item1).MaxBy(group => group.Sum(vote => vote.Item2))?.Key ?? ',';
    }

    private static IEnumerable<Line> Read(Func<Stream> open, Encoding encoding, char delimiter)
    {
        using var reader = new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
        using var parser = new CsvParser(
            reader,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                TrimOptions = TrimOptions.Trim,
                MaxFieldSize = SizeLimits.Row,
                ExceptionMessagesContainRawData = false,

                // A quotation mark inside a cell is text. An unclosed one at its start would swallow the next rows.
                BadDataFound = bad =>
                {
                    if (bad.Field.AsSpan().TrimStart().StartsWith('"'))
                        throw new UnreadableException("a quotation mark is out of place", bad.Context.Parser?.RawRow);
                },
            }
        );
        while (Next(parser) is { } cells)
        {
            var any = false;
            for (var i = 0; i < cells.Length; i++)
                any |= (cells[i] = Trim(cells[i])).Length > 0;
            if (any)
                yield return new Line(parser.RawRow, cells);
        }
    }

    private static string[]? Next(CsvParser parser)
    {
        try
        {
            return !parser.Read() ? null
                : parser.Count <= SizeLimits.Row ? parser.Record
                : throw SizeLimits.LongRow(parser.RawRow);
        }
        catch (CsvHelperException)
        {
            throw new UnreadableException(
                $"a quotation mark is not closed within {SizeLimits.Row:N0} characters",
                parser.RawRow
            );
        }
    }

    [GeneratedRegex("\"[^\"\r\n]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"(?<=\d),(?=\d)")]
    private static partial Regex CommaInNumber();
}
