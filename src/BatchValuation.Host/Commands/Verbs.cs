using System.CommandLine;

namespace BatchValuation.Host.Commands;

internal static class Verbs
{
    public static RootCommand Root() =>
        new("Nightly valuation of interest-rate options.")
        {
            new DemoCommand(),
            new InitCommand(),
            new ImportCommand(),
            new ImportsCommand(),
            new RunCommand(),
            new PriceCommand(),
            new BackfillCommand(),
            new CancelCommand(),
            new ServeCommand(),
            new WorkerCommand(),
            new RunsCommand(),
            new ExportCommand(),
            new ReplayCommand(),
            new DiffCommand(),
            new AcknowledgeCommand(),
            new SignOffCommand(),
            new PruneCommand(),
            new GenerateCommand(),
            new TokenCommand(),
            new DoctorCommand(),
            new Command("db", "Looks after the database.") { new MigrateCommand() },
        };
}
