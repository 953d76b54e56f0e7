using System.CommandLine;
using BatchValuation.Files.Writing;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Runs;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Host.Commands;

internal sealed class ExportCommand : BatchCommand
{
    private const string All = "all";

    private readonly Argument<string> _table;
    private readonly Option<DateOnly?> _date;
    private readonly Option<DateOnly?> _from;
    private readonly Option<DateOnly?> _to;
    private readonly Option<long?> _run;
    private readonly Option<string?> _label;
    private readonly Option<ExportFormat?> _format;
    private readonly Option<string?> _out;

    public ExportCommand()
        : base("export", "Writes a table of results. A date stands for its official run.")
    {
        _table = Argument<string>(
            "table",
            $"{string.Join(", ", RunTables.Names)}; or {All}, for a workbook with a sheet for each"
        );
        _table.Arity = ArgumentArity.ZeroOrOne;
        _date = DateOption("--date", "One date");
        _from = DateOption("--from", "The first date of a range");
        _to = DateOption("--to", "The last date of a range");
        _run = Option<long?>("--run", "One run, by its number");
        _label = LabelOption("Take the what-if runs with this label");
        _format = ChoiceOption<ExportFormat>("--format", "[default: by the ending of --out, else csv]");
        _out = Option<string?>("--out", "A file, in place of standard output");
    }

    public static void Print(IEnumerable<Table> tables, ExportFormat format, Session session)
    {
        if (format == ExportFormat.Xlsx && !Console.IsOutputRedirected)
            throw new RefusedException("A workbook cannot be shown in a terminal. Pass --out FILE.");
        using var output = session.Invocation.OpenOutput();
        TableWriter.Write(tables, format, output);
    }

    // The file appears only when it is complete.
    private static void Save(IEnumerable<Table> tables, ExportFormat format, string file)
    {
        if (Directory.Exists(file) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(file))))
            throw new RefusedException($"--out: {file} is not a file in an existing folder.");

        // A device, such as /dev/stdout, is written in place.
        var partial = Path.GetFullPath(file).StartsWith("/dev/", StringComparison.Ordinal)
            ? null
            : $"{file}.{Environment.ProcessId}.partial";
        try
        {
            using (var output = new FileStream(partial ?? file, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
                TableWriter.Write(tables, format, output);
            if (partial is not null)
                File.Move(partial, file, overwrite: true);
        }
        finally
        {
            if (partial is not null)
                File.Delete(partial);
        }
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var (name, file) = (parsed.GetValue(_table) ?? All, parsed.GetValue(_out));
        var format = parsed.GetValue(_format)
            ?? EnumNames.Find<ExportFormat>(Path.GetExtension(file ?? "").TrimStart('.'))
            ?? ExportFormat.Csv;
        if (name == All ? format != ExportFormat.Xlsx : !RunTables.Names.Contains(name))
        {
            var hint = name == All ? "" : Spelling.Suggestion(name, RunTables.Names);
            throw new RefusedException(
                hint is ""
                    ? $"The table {EnumNames.NotOneOf(name, RunTables.Names)}. Only --format xlsx holds them all."
                    : $"'{name}' is not one of the tables{hint}"
            );
        }
        var selection = Selection(parsed);

        using var connection = session.Database.Open();
        var runs = Exports.Runs(connection, selection, name);
        if (selection is { RunId: null, Label: null } && runs.FindAll(run => !run.Official) is [var first, ..] whatIfs)
        {
            Output.Note(
                $"{Output.Count(whatIfs.Count, "date")} had no official run, so a calibrate-only run stands in, such "
                    + $"as run {first.Id} ('{first.Label}')."
            );
        }
        if (
            runs.Select(run => (run, Reason: connection.OutdatedReason(run.Id)))
                .Where(found => found.Reason is not null)
                .ToList()
            is [var (stale, reason), ..] outdated
        )
        {
            Output.Note(
                $"warning: run {stale.Id} for {stale.Date:O} is outdated, as {reason}.{(outdated.Count > 1 ? $" In all, {outdated.Count} of these runs are." : "")}"
            );
        }
        var tables = (name == All ? RunTables.InWorkbook : [name]).Select(table =>
            RunTables.Read(connection, table, runs)
        );
        if (file is null)
            Print(tables, format, session);
        else
            Save(tables, format, file);
        return ExitCode.Done;
    }

    private RunSelection Selection(ParseResult parsed) =>
        (
            parsed.GetValue(_run),
            parsed.GetValue(_date),
            parsed.GetValue(_from),
            parsed.GetValue(_to),
            parsed.GetValue(_label)
        ) switch
        {
            ({ } run, null, null, null, null) => new RunSelection(run, null, null),
            (null, { } date, null, null, var label) => new RunSelection(null, date, date, label),
            (null, null, { } from, { } to, var label) when from <= to => new RunSelection(null, from, to, label),
            _ => throw new RefusedException(
                "Say which results to export: --date D, or --from D with a later --to D, or --run ID."
            ),
        };
}
