using System.Text.RegularExpressions;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Reading;

/// <summary>
/// Reads the date, index, unit and vol type from the titles and notes around a table. If they give no value, or
/// conflicting ones, the flag is used.
/// </summary>
internal sealed partial class Caption(SheetContext source, IReadOnlyList<string> texts)
{
    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // Export timestamps are dropped, so that they are not taken for the quotes' date.
    private readonly string[] _texts =
    [
        .. texts
            .Where(text => text.Length < 1000 && !ExportTimestamp().IsMatch(text))
            .Select(text => text.Replace('_', ' ')),
    ];

    public IReadOnlyList<string> Texts => _texts;

    public DateOnly? Date => Resolve("--date", source.Options.Date, StatedDates());

    /// <summary>
    /// An index or curve of the settings. A title often names a second one, for discounting, so the flag comes first.
    /// </summary>
    public string? Index => source.Options.Index ?? StatedIndex();

    /// <summary>The unit of the quotes, not of their strikes.</summary>
    public Unit? Unit => Resolve("--unit", source.Options.Unit, StatedUnits(outright: source.Options.Unit is not null));

    public VolType? VolType => Resolve("--vol-type", source.Options.VolType, StatedTypes());

    public double? Shift =>
        Resolve(
            "--shift",
            source.Options.Shift,
            _texts
                .SelectMany(text => ShiftInText().Matches(text))
                .Select(m =>
                    Numbers.Parse(m.Groups["n"].Value, m.Groups["u"].Value == "%" ? Files.Unit.Pct : Files.Unit.Bp)
                )
                .OfType<double>()
        );

    public CurveInstrumentType? Instrument =>
        source.Options.Instrument
        ?? Resolve(
            "--instrument",
            null,
            MentionedValues(
                (@"\bzeros?\b|\bspot (rate|curve)", CurveInstrumentType.Zero),
                (@"\bdiscount factor", CurveInstrumentType.Discount),
                (@"^(?!.*\b(zero|discount factor)).*\bois\b", CurveInstrumentType.Ois),
                (@"^(?!.*\b(zero|ois|discount factor)).*\b(swaps?|irs)\b", CurveInstrumentType.Swap),
                (@"\bdeposits?\b", CurveInstrumentType.Deposit)
            )
        );

    public SmileStyle? Smile =>
        source.Options.Smile
        ?? (
            Mentions(@"\bvol\w* spreads?\b|\b(spreads?|differences?) (over|to|from|vs\.?) (the )?atm vol")
                ? SmileStyle.Spreads
                : null
        );

    /// <summary>The unit that a title gives the strikes or offsets.</summary>
    public Unit? StrikeUnit =>
        _texts.Select(text => StrikesIn().Match(text)).FirstOrDefault(m => m.Success) is { } match
            ? match.Groups["pct"].Success
                ? Files.Unit.Pct
                : Files.Unit.Bp
            : null;

    public bool NamesUnitOrVolType => StatedUnits().Any() || StatedTypes().Any();

    public bool Mentions(string pattern) => Array.Exists(_texts, text => Regex.IsMatch(text, pattern, Plain));

    private IEnumerable<DateOnly> StatedDates()
    {
        foreach (var match in _texts.SelectMany(text => DateInText().Matches(text)).Where(m => Dates.IsDate(m.Value)))
        {
            if (source.Notation.Date(match.Value, out var ambiguity) is { } date)
                yield return date;
            else if (ambiguity is not null && source.Options.Date is null)
                throw new UnreadableException(ambiguity);
        }
    }

    private string? StatedIndex()
    {
        if (Mentions("discounting|discounted"))
            return null;

        var named = source.Import.KnownNames.Values.Where(Names).ToList();
        // If several indices match, those that the settings name are preferred to the other built-in ones.
        if (named.Count > 1)
            named.RemoveAll(name => source.Options.Settings.Markets.GetValueOrDefault(name) is { IsMentioned: false });
        return named is [var one] ? one : null;

        bool Names(string name) =>
            Mentions($@"(?<![\w-]){string.Join("[- ]", name.Split('-', '_').Select(Regex.Escape))}(?![\w-])");
    }

    /// <param name="outright">Counts a unit only in a text that is short or that refers to the quotes.</param>
    private IEnumerable<Unit> StatedUnits(bool outright = false) =>
        _texts
            .Select(text => Figure().Replace(StrikesIn().Replace(text, ""), ""))
            .Where(text => !outright || QuoteWord().IsMatch(text) || text.Length < 16)
            .SelectMany(text => UnitInText().Matches(text))
            .Select(UnitOf);

    private Unit UnitOf(Match match)
    {
        if (match.Groups["pct"].Success)
            return Files.Unit.Pct;
        if (match.Groups["decimal"].Success)
            return Files.Unit.Decimal;

        var saysPerDay = Mentions(@"(bps?|points?)\s*(/|per|a)?\s*day|daily (normal |bps? |basis point )*(vol|bp)");
        return saysPerDay || source.Options.Unit == Files.Unit.BpDay ? Files.Unit.BpDay : Files.Unit.Bp;
    }

    private IEnumerable<VolType> StatedTypes()
    {
        const string Black = @"log.?normal|\bblack";
        var hasShift = Mentions(@"\bshift\b") || source.Options.Shift > 0;
        var isShifted = Mentions(@"\bshifted\b|\bsln\b") || (Mentions(Black) && hasShift);
        return isShifted
            ? [Valuation.Inputs.VolType.ShiftedLognormal]
            : MentionedValues(
                (@"(?<!log.?)\bnormal|\bbachelier", Valuation.Inputs.VolType.Normal),
                (Black, Valuation.Inputs.VolType.Lognormal)
            );
    }

    private IEnumerable<T> MentionedValues<T>(params (string Pattern, T Value)[] meanings) =>
        meanings.Where(m => Mentions(m.Pattern)).Select(m => m.Value);

    private T? Resolve<T>(string flag, T? given, IEnumerable<T> stated)
        where T : struct
    {
        if (stated.Distinct().ToList() is not [var only])
            return given;
        if (given is not null && !given.Equals(only))
        {
            source.Note(
                $"warning: its title says {Writing.TableWriter.Text(only)}, which stands against {flag} "
                    + $"{Writing.TableWriter.Text(given)}"
            );
        }
        return only;
    }

    [GeneratedRegex(
        @"\b(export|print|generat|creat|download|sav|retriev|extract|updat)ed\b|\b(export|print|run|download) (date|time)|copyright",
        Plain
    )]
    private static partial Regex ExportTimestamp();

    [GeneratedRegex(
        @"\b(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?(st|nd|rd|th)?[- ][a-z]{3,9}[- ,]+\d{4}|\d\d?-[a-z]{3}-\d\d|[a-z]{3,9} \d\d?,? \d{4}|20\d{6})\b",
        Plain
    )]
    private static partial Regex DateInText();

    [GeneratedRegex(
        @"shift(ed)?( by| of)?[\s:=(]*(?<n>\d+([.,]\d+)?)\s*(?<u>%|bp)|(?<n>\d+([.,]\d+)?)\s*(?<u>%|bp)s?[\s-]*shift",
        Plain
    )]
    private static partial Regex ShiftInText();

    [GeneratedRegex(
        @"\b(strike|offset|moneyness)s?\b((?!vol)[^;|]){0,30}?((?<pct>%|percent|pct)|bps?\b|basis points?)"
            + @"|((?<pct>%|percent|pct)|\bbps?|basis points?)\s(offsets?|(away )?from (the )?(atm|forward))",
        Plain
    )]
    private static partial Regex StrikesIn();

    [GeneratedRegex(@"\d\s*(%|bps?\b)", Plain)]
    private static partial Regex Figure();

    [GeneratedRegex(
        @"(?<pct>%|\b(per ?|pour)cent|\bpct\b)|\bbps?\b|\bbpvol|\bbasis points?\b|(?<decimal>\bin decimals?\b)",
        Plain
    )]
    private static partial Regex UnitInText();

    [GeneratedRegex(@"vol|\b(rates?|yields?|quot\w+|unit\w*|figures|values|all|normal)\b", Plain)]
    private static partial Regex QuoteWord();
}
