using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs;
using BatchValuation.Jobs.Runs;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Commands;

internal sealed class ReplayCommand : BatchCommand
{
    private readonly Argument<RunName> _run;
    private readonly Option<int> _limit;

    public ReplayCommand()
        : base("replay", "Recomputes a run from its frozen inputs and settings, and compares it with what was stored.")
    {
        _run = RunArgument("run");
        _limit = CountOption("--limit", "The most differences to list", 50);
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        using var connection = session.Database.Open();
        var run = connection.PublishedRun(parsed.GetRequiredValue(_run).Id(session.Database));
        var differences = Replay.Differences(connection, run, session.Settings.Jobs.Threads).ToList();
        if (differences.Count == 0)
        {
            Output.Line($"Run {run.Id} for {run.Date:O} is identical when recomputed.");
            return ExitCode.Done;
        }

        Output.Line(
            $"Run {run.Id} for {run.Date:O} differs in {Output.Count(differences.Count, "value")}. "
                + $"It was made by version {run.Version}; this is {ProgramVersion.Current}."
        );
        DiffCommand.Print(differences, "Stored", "Recomputed", parsed.GetValue(_limit));
        return ExitCode.Failed;
    }
}
