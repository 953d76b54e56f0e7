using System.CommandLine;
using BatchValuation.Files.Writing;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Reports;

namespace BatchValuation.Host.Commands;

internal sealed class ImportsCommand : BatchCommand
{
    private const int MostSources = 3;

    private readonly Option<int> _limit;
    private readonly Option<ExportFormat?> _format;

    public ImportsCommand()
        : base("imports", "Lists imports, the newest first.")
    {
        _limit = CountOption("--limit", "The most imports to list; 0 for all", 0);
        _format = ChoiceOption<ExportFormat>("--format", "Write data in place of a table for reading");
        Add(new UndoCommand());
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        using var connection = session.Database.Open();
        var limit = parsed.GetValue(_limit) is > 0 and var given ? given : int.MaxValue;
        if (parsed.GetValue(_format) is { } format)
        {
            ExportCommand.Print([Exports.Query(connection, "imports", ImportList.Latest, [limit])], format, session);
        }
        else if (ImportList.Read(connection, limit) is { Count: > 0 } imports)
        {
            Output.Table(
                [">Import", "When (UTC)", "By", ">New", ">Corrected", ">Unchanged", ">Withdrawn", "From", "Remark"],
                imports.Select(Cells)
            );
        }
        else
        {
            Output.Note("There are no imports. 'batchval import PATH' makes one.");
        }
        return ExitCode.Done;
    }

    private static object?[] Cells(ImportInfo import) =>
        [
            import.ImportId,
            $"{import.ImportedAt.UtcDateTime:yyyy-MM-dd HH:mm}",
            import.ImportedBy,
            import.Added,
            import.Corrected,
            import.Unchanged,
            import.Withdrawn,
            import.FileNames(MostSources),
            import.Remark(),
        ];
}
