using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Work;

namespace BatchValuation.Host.Commands;

internal sealed class MigrateCommand()
    : BatchCommand("migrate", "Applies the migrations, and sets up Hangfire's schema.")
{
    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        HangfireQueue.Install(session.Database);
        foreach (var migration in session.Migrated)
            Output.Line($"Applied {migration}");
        Output.Line($"The database at {session.Database.Name} is up to date.");
        return ExitCode.Done;
    }
}
