using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Commands;

internal sealed class SignOffCommand : BatchCommand
{
    private readonly Argument<RunName> _run;
    private readonly Option<string?> _comment;
    private readonly Option<bool> _replace;

    public SignOffCommand()
        : base("sign-off", "Makes a run the official one for its date, whatever runs follow.")
    {
        _run = RunArgument("run");
        _comment = Option<string?>("--comment", "Stored with the sign-off");
        _replace = Option<bool>("--replace", "Replace the run that was signed off for this date");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var id = parsed.GetRequiredValue(_run).Id(session.Database);
        var request = new SignOffRequest(
            id,
            Session.User,
            parsed.GetValue(_comment),
            parsed.GetValue(_replace),
            session.Settings.RefusesOutdatedSignOff
        )
        {
            OpenChecks = session.Database.Use(c => Checklist.Findings(c, id)),
        };
        var (run, outdated) = session.Database.Transact(c => c.SignOff(request));
        Output.Line($"Run {run.Id} is signed off by {Session.User} as the official run for {run.Date:O}.");
        if (outdated is not null)
            Output.Note($"warning: it is outdated, as {outdated}. That is recorded with the sign-off.");
        session.Database.Use(c => OutdatedRuns.Note(c, except: run.Date));
        if (run.Status == RunStatus.Partial)
        {
            Output.Note(
                $"It has failures: {Output.Count(run.FailedTrades, "trade")}, "
                    + $"{Output.Count(run.FailedSmiles, "smile")}, {Output.Count(run.FailedCurves, "curve")}."
            );
        }
        if (request.OpenChecks.Count > 0)
        {
            Output.Note(
                $"warning: its checklist is open, which is recorded too: {string.Join("; ", request.OpenChecks)}."
            );
        }

        return ExitCode.Done;
    }
}
