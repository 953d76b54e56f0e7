using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Imports;

namespace BatchValuation.Host.Commands;

internal sealed class UndoCommand : BatchCommand
{
    private readonly Argument<long> _import;

    public UndoCommand()
        : base("undo", "Puts back what was current before an import, by adding rows.") =>
        _import = Argument<long>("import", "The import's number");

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var id = parsed.GetValue(_import);
        var result = ImportUndo.Undo(session.Database, id, Session.User, session.Settings.Valuation);
        foreach (var note in result.Notes)
            Output.Line(note);
        Output.Line($"Import {id} is undone: {ImportUndo.Describe(result.Counts)}. This is import {result.Id}.");
        return ExitCode.Done;
    }
}
