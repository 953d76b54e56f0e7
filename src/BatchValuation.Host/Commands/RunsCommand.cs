using System.CommandLine;
using BatchValuation.Files.Writing;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Reports;

namespace BatchValuation.Host.Commands;

internal sealed class RunsCommand : BatchCommand
{
    private static readonly (string Column, string Heading)[] Shown =
    [
        ("run_id", ">Run"),
        ("date", "Date"),
        ("status", "Status"),
        ("official", "Official"),
        ("outdated", "Outdated"),
        ("label", "Label"),
        ("signed_by", "Signed by"),
        ("trades", ">Trades"),
        ("failed_trades", ">Failed"),
        ("carried_trades", ">Carried"),
        ("smiles", ">Smiles"),
        ("warnings", ">Warnings"),
        ("seconds", ">Seconds"),
        ("message", "Message"),
    ];

    private readonly Option<DateOnly?> _date;
    private readonly Option<DateOnly?> _from;
    private readonly Option<DateOnly?> _to;
    private readonly Option<int> _limit;
    private readonly Option<ExportFormat?> _format;

    public RunsCommand()
        : base("runs", "Lists runs, the newest first.")
    {
        _date = DateOption("--date", "Only this valuation date");
        _from = DateOption("--from", "The first valuation date");
        _to = DateOption("--to", "The last valuation date");
        _limit = CountOption("--limit", "The most runs to list; 0 for all", 0);
        _format = ChoiceOption<ExportFormat>("--format", "Write data in place of a table for reading");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        using var connection = session.Database.Open();
        var (date, limit) = (parsed.GetValue(_date), parsed.GetValue(_limit));
        var table = RunList.Read(
            connection,
            date ?? parsed.GetValue(_from),
            date ?? parsed.GetValue(_to),
            limit == 0 ? int.MaxValue : limit
        );
        if (parsed.GetValue(_format) is { } format)
        {
            ExportCommand.Print([table], format, session);
            return ExitCode.Done;
        }

        var rows = table.Rows.Select(row => table.Columns.Zip(row).ToDictionary()).ToList();
        var shown = Array.FindAll(Shown, column =>
            rows.Exists(row => IsWorthShowing(column.Column, row[column.Column]))
        );
        if (rows.Count == 0)
        {
            Output.Note("There are no runs. 'batchval run --date D' makes one.");
        }
        else
        {
            Output.Table(
                shown.Select(c => c.Heading),
                rows.Select(row =>
                    Array.ConvertAll(shown, c => row[c.Column] is bool yes ? (yes ? "yes" : "") : row[c.Column])
                )
            );
        }
        return ExitCode.Done;
    }

    private static bool IsWorthShowing(string column, object? cell) =>
        column is "outdated" or "carried_trades" ? cell is true or > 0 : cell is not null;
}
