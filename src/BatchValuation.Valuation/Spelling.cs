namespace BatchValuation.Valuation;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Such as "; did you mean 'EUR-ESTR'?", or nothing if no name is near.</summary>
    public static string Suggestion(string text, IEnumerable<string> names) =>
        Nearest(text, names) is { } name ? $"; did you mean '{name}'?" : "";

    public static string? Nearest(string text, IEnumerable<string> names) =>
        names
            .Select(name =>
                (
                    Name: name,
                    Edits: Distance(Letters(text), Letters(name)),
                    Holds: text.Length > 2 && Letters(name).Contains(Letters(text), StringComparison.Ordinal)
                )
            )
            .Where(other => other.Holds || other.Edits <= Math.Max(2, text.Length / 3))
            .OrderByDescending(other => other.Holds)
            .ThenBy(other => other.Edits)
            .Select(other => other.Name)
            .FirstOrDefault();

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    // Levenshtein's, a row at a time.
    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var i = 1; i < row.Length; i++)
            {
                (diagonal, row[i]) = (
                    row[i],
                    Math.Min(diagonal + (letter == to[i - 1] ? 0 : 1), Math.Min(row[i], row[i - 1]) + 1)
                );
            }
        }
        return row[^1];
    }
}
