using BatchValuation.Analytics.Time;

namespace BatchValuation.Files.Parsing;

/// <summary>Reads the names that ISDA's definitions and other systems give our indices.</summary>
internal static class IndexAliases
{
    // Words that name a publisher or a calculation method, and do not change the index.
    private static readonly HashSet<string> Noise =
    [
        .. "OIS COMPOUND COMP REUTERS TELERATE BLOOMBERG BBA ICE CME H.15 BANXICO SAFEX FRA WIBO PRBO NIBR OIBOR DKNA13 BA SIDE FUNDS".Split(
            ' '
        ),
    ];

    private static readonly Dictionary<string, string> Families = new()
    {
        ["EUROSTR"] = "ESTR",
        ["ESTER"] = "ESTR",
        ["FEDERAL"] = "FEDFUNDS",
        ["FED"] = "FEDFUNDS",
        ["TONAR"] = "TONA",
        ["CAMARA"] = "ICP",
        ["TNA"] = "ICP",
        ["CIBOR2"] = "CIBOR",
        ["BBR-BBSW"] = "BBSW",
        ["BBR"] = "BKBM",
        ["SOFR-TERM"] = "TERM-SOFR",
    };

    /// <summary>The name in our spelling. The index need not exist.</summary>
    /// <param name="tenor">The index's tenor, for a name that omits it, as ISDA's do.</param>
    public static string Spell(string name, Tenor? tenor = null)
    {
        var words = name.ToUpperInvariant()
            .Split(['-', ' ', '_'], StringSplitOptions.RemoveEmptyEntries)
            .Where(word => !Noise.Contains(word))
            .ToList();
        if (words.Count > 2 && Tenor.TryParse(words[^1], out var own))
        {
            tenor = own;
            words.RemoveAt(words.Count - 1);
        }

        if (words.Count < 2)
            return name;
        var family = string.Join('-', words.Skip(1));
        var suffix = tenor switch
        {
            { Months: > 0 and var months } => $"-{months}M",
            { Days: > 1 and var days } => $"-{days}D",
            _ => "",
        };
        return $"{words[0]}-{Families.GetValueOrDefault(family, family)}{suffix}";
    }
}
