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
        var replay = new Replay(connection, run);
        var differences = replay.Differences(session.Settings.Jobs.Threads);
        var verdict =
            differences.Count > 0 ? $"differs in {Output.Count(differences.Count, "value")}"
            : replay.Rounding is { Count: > 0 } ? "agrees when recomputed, apart from rounding"
            : "is identical when recomputed";
        Output.Line($"Run {run.Id} for {run.Date:O} {verdict}.");
        if (replay.Rounding is { } rounding)
        {
            Output.Line(
                $"It was made by version {run.Version}, and this is {ProgramVersion.Current}. So rounding of up to "
                    + $"{Rounding.ShareOfNotional:0e0} of notional is accepted, and was found in "
                    + $"{Output.Count(rounding.Count, "value")}."
            );
        }

        if (differences.Count == 0)
            return ExitCode.Done;

        DiffCommand.Print(differences, "Stored", "Recomputed", parsed.GetValue(_limit));
        return ExitCode.Failed;
    }
}
