using System.CommandLine;
using BatchValuation.Host;
using BatchValuation.Host.Commands;

var root = new RootCommand("Nightly valuation of interest-rate options.")
{
    new DemoCommand(), new ImportCommand(), new RunCommand(), new BackfillCommand(), new CancelCommand(), new ServeCommand(), new WorkerCommand(),
    new RunsCommand(), new ExportCommand(), new ReplayCommand(), new DiffCommand(), new SignOffCommand(), new PruneCommand(), new GenerateCommand(),
    new TokenCommand(),
    new Command("db", "Looks after the database.") { new MigrateCommand() },
};

// Without response files, a path or a label may start with @.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count == 0)
    return parsed.Invoke();

foreach (var error in parsed.Errors)
    Console.Error.WriteLine(Secrets.Hide(error.Message));
Console.Error.WriteLine("Add --help to see the usage.");
return (int)ExitCode.Refused;
