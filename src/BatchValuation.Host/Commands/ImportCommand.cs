using System.CommandLine;
using BatchValuation.Files;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Host.Commands;

internal sealed class ImportCommand : BatchCommand
{
    private readonly Argument<string[]> _paths;
    private readonly Option<DateOnly?> _date;
    private readonly Option<string?> _index;
    private readonly Option<InputKind?> _as;
    private readonly Option<Unit?> _unit;
    private readonly Option<VolType?> _volType;
    private readonly Option<string[]> _ignore;
    private readonly Option<bool> _dryRun;

    public ImportCommand()
        : base("import", "Imports quotes, fixings and trades, all or nothing.")
    {
        _paths = Argument<string[]>("path", "Files or folders");
        _paths.Arity = ArgumentArity.OneOrMore;
        _date = DateOption("--date", "The date, where a file has none");
        _index = Option<string?>("--index", "The index or curve, where a file has none");
        _as = ChoiceOption<InputKind>("--as", "The kind of file, where its content does not tell");
        _unit = ChoiceOption<Unit>("--unit", "The unit of the vols or rates, where a file names none");
        _volType = ChoiceOption<VolType>("--vol-type", "The type of the vols, where a file names none");
        _ignore = Option<string[]>("--ignore-column", "A column that has no bearing on prices; may be repeated");
        _dryRun = Option<bool>("--dry-run", "Show how the files would be read, and store nothing");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var reader = new InputReader(parsed.GetRequiredValue(_paths), new ImportOptions(session.Settings.Valuation)
        {
            Date = parsed.GetValue(_date),
            Index = parsed.GetValue(_index),
            As = parsed.GetValue(_as),
            Unit = parsed.GetValue(_unit),
            VolType = parsed.GetValue(_volType),
            IgnoredColumns = [.. session.Settings.Import.IgnoredColumns, .. parsed.GetValue(_ignore) ?? []],
        });

        var outcome = parsed.GetValue(_dryRun)
            ? $"Dry run: {Output.Count(reader.Read().LongCount(), "row")} read, and nothing stored."
            : Describe(Importer.Import(session.Database, reader.Read(), reader.Files.Select(Path.GetFullPath), Session.User));
        foreach (var line in reader.Report().Append(outcome))
            Output.Line(line);
        return ExitCode.Done;
    }

    private static string Describe(ImportCounts counts) => $"Imported: {counts.Added:N0} new, {counts.Corrected:N0} corrected, {counts.Unchanged:N0} unchanged.";
}
