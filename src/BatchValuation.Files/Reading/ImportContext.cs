using BatchValuation.Files.Parsing;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Reading;

/// <summary>The state that all files of one import share: rows, faults, notes and summaries.</summary>
internal sealed class ImportContext(ImportOptions options)
{
    private readonly DuplicateKeys _duplicates = new();
    private readonly HashSet<string> _noted = [];
    private readonly HashSet<string> _unusedCurves = [];

    public ImportOptions Options => options;

    public ImportFaults Faults { get; } = new();

    /// <summary>Rows that have not been handed on yet.</summary>
    public Queue<InputRow> Rows { get; } = [];

    public List<FileSummary> Summaries { get; } = [];

    public List<string> Notes { get; } = [];

    public SmileWings SmileWings { get; } = new();

    /// <summary>The indices and curves of the settings.</summary>
    public Dictionary<string, string> KnownNames { get; } =
        options
            .Settings.Markets.Keys.Concat(options.Settings.CurveNames)
            .DistinctBy(name => name.ToUpperInvariant())
            .ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);

    public UnusedFlags Flags { get; } = new(options);

    /// <summary>The flags, with defaults from the file's profile.</summary>
    /// <exception cref="UnreadableException">The named profile is unknown, or several match the file.</exception>
    public ImportOptions OptionsFor(string file)
    {
        var profiles = options
            .Profiles.Where(profile =>
                options.Profile is { } name
                    ? profile.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                    : profile.Matches(file)
            )
            .ToList();
        if (profiles is [var only])
        {
            Note($"{file}: read with the profile {only.Name}");
            return only.ApplyTo(options, file);
        }

        if (options.Profile is not null)
        {
            throw new UnreadableException(
                $"--profile: {EnumNames.NotOneOf(options.Profile, options.Profiles.Select(profile => profile.Name))}"
            );
        }

        return profiles.Count == 0
            ? options
            : throw new UnreadableException(
                $"it fits the profiles {string.Join(" and ", profiles.Select(profile => profile.Name))}; "
                    + "--profile chooses one"
            );
    }

    public FileSummary Begin(string place, InputKind kind, string? layout)
    {
        if (kind == InputKind.Trades && options is { Date: not null, Replace: false })
        {
            Note(
                $"{place}: warning: --date does not apply to its trades; "
                    + "add --replace for a snapshot of that date, or give them a valid_from"
            );
        }

        Summaries.Add(new FileSummary(Summaries.Count, place, kind, layout));
        return Summaries[^1];
    }

    public void Note(string text)
    {
        if (_noted.Add(text))
            Notes.Add(text);
    }

    public void Add(FileSummary summary, InputRow row, long line)
    {
        summary.Add(row);
        Flags.Note(summary, row);
        if (
            row is CurveQuote { Withdrawn: false } quote
            && !KnownNames.ContainsKey(quote.Curve)
            && _unusedCurves.Add(quote.Curve)
        )
        {
            Note(
                "warning: no market uses the curve "
                    + $"{ImportFaults.Quote(quote.Curve)}{Spelling.Suggestion(quote.Curve, KnownNames.Values)}"
            );
        }

        if (row is SwaptionVol { Offset: 0, Withdrawn: false } atm)
            SmileWings.NoteAtm(atm);
        switch (_duplicates.Earlier(row, new Origin(summary.Number, (int)line)))
        {
            case null when Faults.Count == 0:
                Rows.Enqueue(row);
                break;
            case (var first, false):
                var (what, place) = (Describe(row), Summaries[first.Table].Place);
                Faults.Add(
                    summary.Place,
                    line,
                    null,
                    $"gives {what} another value than line {first.Line}{(place == summary.Place ? "" : $" of {place}")} does"
                );
                break;
        }
    }

    private static string Describe(InputRow row) =>
        row switch
        {
            Trade trade => $"trade {trade.TradeId}",
            KeyTermination termination => $"trade {termination.TradeId}",
            TradeEvent e => $"the {e.Event.Name()} event of trade {e.TradeId}",
            TradeMark mark => $"the mark of trade {mark.TradeId}",
            KeyWithdrawal withdrawal => Describe(withdrawal.Key),
            _ => "the same quote",
        };

    /// <summary>Records an unsupported trade as a fault, or as a note under <c>--skip-unsupported</c>.</summary>
    public void Unsupported(string place, long line, string id, string reason)
    {
        if (options.SkipUnsupported)
            Notes.Add($"{place}, line {line}: left out trade {id}: {reason}");
        else
            Faults.AddUnsupported($"{place}, line {line}: trade {id} is unsupported: {reason}");
    }
}
