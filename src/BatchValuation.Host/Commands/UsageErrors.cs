using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Commands;

/// <summary>What is wrong with a command line, a line for each mistake and in the user's terms.</summary>
internal static partial class UsageErrors
{
    public static IEnumerable<string> Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var name = string.Join(' ', Words(parsed.CommandResult));
        var help = $"See '{name} --help'.";

        // A mistyped word causes further errors, such as a stray value or a missing option, so only it is reported.
        if (Mistyped(parsed) is not { } word)
            return parsed.Errors.Select(error => $"{Plain(error.Message)} {help}").Distinct();

        var isOption = word.StartsWith('-');
        var (what, names) = isOption
            ? ($"an option of '{name}'", command.Options.Select(option => option.Name))
            : (
                command.Subcommands.Count > 0 ? $"a command of '{name}'" : $"expected by '{name}'",
                command.Subcommands.Select(verb => verb.Name)
            );
        var hint = Spelling.Suggestion(isOption ? word.Split('=')[0] : word, names);
        return [$"'{word}' is not {what}{(hint is "" ? $". {help}" : hint)}"];
    }

    // An unknown option may have been taken for an argument.
    private static string? Mistyped(ParseResult parsed)
    {
        if (parsed.Action is HelpAction && parsed.Errors.Count == 0)
            return null;

        var arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        var option = parsed
            .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Intersect(arguments)
            .FirstOrDefault(token =>
                token.Value.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(token.Value)
            );
        return option?.Value ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
    }

    private static IEnumerable<string> Words(SymbolResult? result) =>
        result is CommandResult { Parent: not null } own ? Words(own.Parent).Append(own.Command.Name) : ["batchval"];

    private static string Plain(string message) =>
        Unparsed().Match(message) is { Success: true } found
            ? $"{found.Groups["name"]}: '{found.Groups["value"]}' is not {Kind(found.Groups["type"].Value)}."
            : message;

    private static string Kind(string type) =>
        type.Contains("Boolean", StringComparison.Ordinal) ? "true or false"
        : type.Contains("Int", StringComparison.Ordinal) ? "a whole number"
        : "a number";

    [GeneratedRegex(
        "^Cannot parse argument '(?<value>.*)' for \\w+ '(?<name>[^']*)' as expected type '(?<type>[^']*)'",
        RegexOptions.Singleline
    )]
    private static partial Regex Unparsed();
}
