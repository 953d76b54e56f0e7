using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Commands;

internal sealed class PruneCommand : BatchCommand
{
    private readonly Option<int> _days;
    private readonly Option<bool> _dryRun;

    public PruneCommand()
        : base(
            "prune",
            "Removes old runs that failed or were superseded. Official and signed-off runs stay, and so do all inputs."
        )
    {
        _days = CountOption("--older-than", "Days since the run was made", 90, highest: 36500);
        _dryRun = Option<bool>("--dry-run", "List them, and remove nothing");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var (before, dryRun) = (DateTimeOffset.UtcNow.AddDays(-parsed.GetValue(_days)), parsed.GetValue(_dryRun));
        var runs = session
            .Database.Use(c => c.PrunableRuns(before))
            .FindAll(run => dryRun || session.Database.Transact(c => c.Prune(run, before, Session.User)));
        if (runs.Count > 0)
        {
            Output.Table(
                [">Run", "Date", "Status", "Label"],
                runs.Select(run => new object?[] { run.Id, run.Date, run.Status, run.Label })
            );
        }
        Output.Line($"{Output.Count(runs.Count, "run")} {(dryRun ? "would be removed" : "removed")}.");
        return ExitCode.Done;
    }
}
