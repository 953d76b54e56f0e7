namespace BatchValuation.Files.Parsing;

/// <summary>
/// Unicode normalisation, so that an id has one spelling: macOS may store a letter and its accent separately.
/// <see cref="string.Normalize()"/> does nothing under invariant globalization.
/// </summary>
internal static class UnicodeText
{
    private static readonly (char Mark, string Plain, string Joined)[] Table =
    [
        ('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u0301', "AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
        ('\u0302', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
        ('\u0303', "ANOano", "ÃÑÕãñõ"),
        ('\u0308', "AEIOUaeiouy", "ÄËÏÖÜäëïöüÿ"),
        ('\u030A', "Aa", "Åå"),
        ('\u0327', "Cc", "Çç"),
    ];

    public static string ComposeAccents(string text) =>
        !text.AsSpan().ContainsAnyInRange('\u0300', '\u0327')
            ? text
            : Table
                .SelectMany(row =>
                    row.Plain.Zip(row.Joined, (plain, joined) => (Apart: $"{plain}{row.Mark}", Joined: $"{joined}"))
                )
                .Aggregate(text, (sofar, pair) => sofar.Replace(pair.Apart, pair.Joined, StringComparison.Ordinal));

    /// <summary>Full-width digits, letters and signs as their ASCII ones.</summary>
    public static string ToHalfWidth(string text) =>
        text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
            ? string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c))
            : text;
}
