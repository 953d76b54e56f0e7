using System.CommandLine;
using BatchValuation.Files.Import;
using BatchValuation.Host.Imports;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Schema;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Host.Commands;

internal sealed class ImportCommand : ReadingCommand
{
    private readonly Option<DateOnly?> _date;
    private readonly Option<bool> _replace;
    private readonly Option<bool> _dryRun;

    public ImportCommand()
        : base("import", "Imports quotes, fixings, trades, events, FX rates and marks, all or nothing.")
    {
        _date = DateOption("--date", "The date, where a file has none; with --replace, that of a snapshot of trades");
        _replace = Option<bool>(
            "--replace",
            "Each curve, cube and cap surface replaces the whole of its date's; with --date, trades replace their books"
        );
        _dryRun = Option<bool>("--dry-run", "Show how the files would be read, and store nothing");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var options = ReadingOptions(parsed, session) with
        {
            Date = parsed.GetValue(_date),
            Replace = parsed.GetValue(_replace),
            IsPreview = parsed.GetValue(_dryRun),
        };
        var isDryRun = parsed.GetValue(_dryRun);
        if (isDryRun && !options.Replace && TryDryRunWithoutDatabase(new InputReader(Paths(parsed), options), session))
            return ExitCode.Done;

        var reader = new InputReader(Paths(parsed), options);
        var rows = reader.ReadAhead();
        var result = Importer.Import(
            session.Database,
            rows,
            reader.Files.Select(Path.GetFullPath),
            Session.User,
            options.Mode(isDryRun)
        );
        foreach (var line in reader.Report().Concat(result.Notes))
            Output.Line(line);
        Output.Line(isDryRun ? $"Dry run: {result.Counts}, and nothing stored." : result.Describe());
        return ExitCode.Done;
    }

    // A dry run of quotes and whole trades needs no database. Returns false if the files hold anything else.
    private static bool TryDryRunWithoutDatabase(InputReader reader, Session session)
    {
        var (count, trades) = (0L, new List<Trade>());
        foreach (var row in reader.Read())
        {
            if (row is TradeEvent or KeyWithdrawal or KeyTermination)
                return false;
            if (row is Trade trade)
                trades.Add(trade);
            count++;
        }

        foreach (var line in reader.Report().Concat(ChangesTo(trades, session)))
            Output.Line(line);
        Output.Line($"Dry run: {Output.Count(count, "row")} read, and nothing stored.");
        return true;
    }

    // A dry run sets up no database and migrates none, and still reads the files if it cannot reach one.
    private static List<string> ChangesTo(List<Trade> trades, Session session)
    {
        const string NotCompared = "warning: the trades were not compared with those that are stored";
        if (trades.Count == 0 || !session.HasDatabase)
            return [];

        try
        {
            var database = session.Connect();
            using var connection = database.Open();
            return Migrator.Missing(connection, database).Count switch
            {
                0 => TradeChanges.Describe(connection, trades),
                var missing when missing == Migrator.Known.Count => [],
                _ => [$"{NotCompared}, since the database needs 'batchval db migrate'"],
            };
        }
        catch (StorageException e)
        {
            return [$"{NotCompared}. {e.Message}"];
        }
    }
}
