namespace BatchValuation.Files.Parsing;

/// <summary>One row of a file, with trimmed cells.</summary>
internal readonly record struct Line(long Number, string[] Cells)
{
    public string this[int position] => position < Cells.Length ? Cells[position] : "";

    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);
}

/// <summary>An error that stops the reading of a file or sheet.</summary>
internal sealed class UnreadableException(string message, long? line = null) : Exception(message)
{
    public long? Line => line;
}

/// <summary>A text file, or one sheet of a workbook.</summary>
/// <param name="Name">Null for a text file.</param>
/// <param name="Lines">The lines that are not blank. Each enumeration reads the file again.</param>
internal sealed record Sheet(string File, string? Name, IEnumerable<Line> Lines)
{
    public char? Delimiter { get; init; }

    /// <summary>The bytes are not Unicode, and nobody named their code page.</summary>
    public bool AssumesCodePage { get; init; }

    public string Place => Name is null ? File : $"{File}, sheet {Name}";
}

/// <summary>The sizes beyond which a file is refused unread.</summary>
internal static class SizeLimits
{
    public const long File = 1L << 30;
    public const long UnpackedWorkbook = 512L << 20;
    public const long Xml = 256L << 20;
    public const int Row = 1 << 16;
    public const int Name = 200;

    public static void Check(long bytes, long limit, string what)
    {
        if (bytes > limit)
        {
            throw new UnreadableException(
                $"is too large: {bytes >> 20:N0} MB, where the limit for {what} is {limit >> 20:N0} MB; split it"
            );
        }
    }

    public static UnreadableException LongRow(long? line) =>
        new($"a row is longer than the limit of {Row:N0} characters", line);
}
