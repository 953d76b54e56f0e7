using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;

namespace BatchValuation.Host.Commands;

internal static class CommandLine
{
    /// <summary>Runs the command that the arguments name, and gives its exit code.</summary>
    public static int Run(string[] args, Invocation invocation)
    {
        // Without response files, a path or a label may start with @.
        var parser = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = Verbs.Root().Parse(args.Length == 0 ? ["--help"] : args, parser);
        var errors = UsageErrors.Of(parsed).ToList();
        if (errors.Count == 0)
            return parsed.Invoke(invocation);

        foreach (var line in errors)
            Output.Note(Secrets.Hide(line));
        return (int)ExitCode.Refused;
    }
}
