using System.Text.RegularExpressions;

namespace BatchValuation.Host.Terminal;

internal static partial class Secrets
{
    /// <summary>
    /// Masks passwords in a message that quotes what the user typed, which may be a misplaced connection string.
    /// </summary>
    public static string Hide(string message) => Password().Replace(message, "$1***");

    [GeneratedRegex(@"((?:password|pwd|psw)\s*=\s*|://[^:/@\s]+:(?=\S*@)).*", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
