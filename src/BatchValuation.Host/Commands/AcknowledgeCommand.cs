using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Commands;

internal sealed class AcknowledgeCommand : BatchCommand
{
    private readonly Argument<RunName> _run;
    private readonly Argument<string> _code;
    private readonly Option<string?> _subject;
    private readonly Option<string?> _comment;
    private readonly Option<bool> _undo;

    public AcknowledgeCommand()
        : base("acknowledge", "Marks a run's warnings as known, for as long as they come back from run to run.")
    {
        _run = RunArgument("run");
        _code = Argument<string>("code", "The warnings' code");
        _subject = Option<string?>("--subject", "Only the warning of this trade, node or curve");
        _comment = Option<string?>("--comment", "Why they are acceptable; required");
        _undo = Option<bool>("--undo", "Make them new again");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var choice = new WarningChoice(
            parsed.GetRequiredValue(_run).Id(session.Database),
            parsed.GetRequiredValue(_code),
            parsed.GetValue(_subject)
        );
        var undo = parsed.GetValue(_undo);
        var count = session.Database.Transact(connection =>
            undo
                ? connection.WithdrawAcknowledgement(choice, Session.User)
                : connection.Acknowledge(choice, parsed.GetValue(_comment), Session.User)
        );
        Output.Line(
            $"{(undo ? "New again" : "Acknowledged")}: {Output.Count(count, "warning")} of run {choice.RunId}."
        );
        return ExitCode.Done;
    }
}
