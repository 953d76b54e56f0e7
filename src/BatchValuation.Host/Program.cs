using System.CommandLine;
using BatchValuation.Host.Commands;
using BatchValuation.Host.Terminal;

// Without response files, a path or a label may start with @.
var parsed = Verbs
    .Root()
    .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count == 0)
    return parsed.Invoke();

foreach (var error in parsed.Errors)
    Console.Error.WriteLine(Secrets.Hide(error.Message));
Console.Error.WriteLine("Add --help to see the usage.");
return (int)ExitCode.Refused;
