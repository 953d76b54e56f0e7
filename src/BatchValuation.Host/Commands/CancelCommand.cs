using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Commands;

internal sealed class CancelCommand : BatchCommand
{
    private readonly Argument<long?> _backfill;

    public CancelCommand()
        : base("cancel", "Cancels a backfill; its finished days stay. Without a number, lists those under way.")
    {
        _backfill = Argument<long?>("backfill", "The backfill's number");
        _backfill.Arity = ArgumentArity.ZeroOrOne;
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        if (parsed.GetValue(_backfill) is { } id)
        {
            Output.Line(
                $"Backfill {id} is cancelled, with "
                    + $"{Output.Count(session.Database.Transact(c => c.CancelBackfill(id, Session.User)), "day")} not "
                    + "valued."
            );
        }
        else if (session.Database.Use(c => c.UnfinishedBackfills()) is { Count: > 0 } backfills)
        {
            Output.Table(
                [">Backfill", "From", "To", "Label", "By"],
                backfills.Select(b => new object?[] { b.Id, b.FromDate, b.ToDate, b.Label, b.RequestedBy })
            );
        }
        else
        {
            Output.Line("No backfill is under way.");
        }
        return ExitCode.Done;
    }
}
