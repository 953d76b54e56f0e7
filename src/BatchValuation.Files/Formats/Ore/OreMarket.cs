using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Formats.Ore;

/// <summary>
/// A market or fixing file of the Open Source Risk Engine: <c>date key value</c>. One pass finds its sets of keys, and
/// a second reads them.
/// </summary>
internal sealed class OreMarket(SheetContext source)
{
    private readonly Dictionary<string, OreKey> _keys = [];
    private readonly Dictionary<(DateOnly Date, string Group), Dictionary<Tenor, double>> _shifts = [];
    private readonly Dictionary<InputKind, FileSummary> _summaries = [];
    private readonly OreMapping _mapping = new(source);

    /// <summary>False for fixings under a header or under a title with a unit, which FixingLayout reads.</summary>
    public static bool Recognises(Sheet sheet)
    {
        var lines = sheet.Lines.Take(1000).Where(line => Fields(line).Length > 0).Take(5).ToList();
        var first = lines.FindIndex(line => IsEntry(Fields(line)));
        if (first < 0)
            return false;

        var hasQuoteKey = Fields(lines[first])[1].Count(c => c == '/') > 1;
        return hasQuoteKey || lines[..first].TrueForAll(IsTitleWithoutUnit);

        static bool IsTitleWithoutUnit(Line line) =>
            line.Filled.ToList() is [var title] && Header.SplitUnit(ref title) is null && !title.Contains('%');
    }

    public IEnumerable<long> Read()
    {
        var (faults, repeated) = (source.Import.Faults.Count, ReadShiftsAndFindConflicts());
        if (source.Import.Faults.Count > faults || _mapping.Map(_keys.Values, repeated) is not { } targets)
            yield break;

        Dictionary<(string Reason, string Set), int> unused = [];
        foreach (var (line, date, key, value) in Entries())
        {
            foreach (var target in targets[key.Text])
                Add(key, target, date, new GridCell(value, line, key.Text));
            if (!targets.Contains(key.Text) && !key.IsShift)
                unused[Reason(key)] = unused.GetValueOrDefault(Reason(key)) + 1;
            yield return line;
        }

        var sorted = unused.OrderBy(pair => $"{pair.Key.Reason}\n{pair.Key.Set}", StringComparer.Ordinal);
        foreach (var group in sorted.GroupBy(pair => pair.Key.Reason))
        {
            var sets = string.Join(", ", group.Select(pair => $"{pair.Key.Set} ({pair.Value:N0})"));
            source.Note($"passed over {group.Sum(pair => pair.Value):N0} {group.Key}: {sets}");
        }
    }

    private static (string Reason, string Set) Reason(OreKey key) =>
        key.Kind switch
        {
            null when key.Set.Contains('/') => (
                "quotes of unsupported forms, such as prices, spreads and swaps under a week or starting forward",
                key.Set
            ),
            null => ("quotes of other instruments and asset classes", key.Set),
            InputKind.Fixings => ("fixings of indices that the settings lack", key.Set),
            _ => (
                "quotes that no index of the settings takes, or takes from another set (see Import.OreKeys)",
                string.Join('/', key.Set.Split('/').Take(3))
            ),
        };

    // ORE splits on any of comma, semicolon, tab and space.
    private static string[] Fields(Line line) =>
        line.Filled.First().AsSpan() is ['#' or '`', ..]
            ? []
            :
            [
                .. line.Filled.SelectMany(cell =>
                    Dates.IsDate(cell) ? [cell] : cell.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries)
                ),
            ];

    private static bool IsEntry(string[] fields) =>
        fields is [var date, var key, var value]
        && Dates.IsDate(date)
        && char.IsAsciiLetter(key[0])
        && Numbers.IsNumber(value);

    private HashSet<string> ReadShiftsAndFindConflicts()
    {
        HashSet<string> repeated = [];
        Dictionary<(DateOnly, string), double> rates = [];
        foreach (var (line, date, key, value) in Entries())
        {
            if (key.IsShift)
            {
                var shifts = _shifts.TryGetValue((date, key.ShiftGroup!), out var known)
                    ? known
                    : _shifts[(date, key.ShiftGroup!)] = [];
                if (
                    new GridCell(value, line, key.Text).IsPlausible(source, "a shift", InputLimits.Shift)
                    && !shifts.TryAdd(key.Term.Length, value)
                    && shifts[key.Term.Length] != value
                )
                {
                    source.Fault(line, null, $"gives {key.Text} a second value");
                }
            }
            else if (
                key.Kind == InputKind.Curves
                && !rates.TryAdd((date, key.Text), value)
                && rates[(date, key.Text)] != value
            )
            {
                repeated.Add(key.Text);
            }
        }

        return repeated;
    }

    private IEnumerable<(long Line, DateOnly Date, OreKey Key, double Value)> Entries()
    {
        var isTitle = true;
        foreach (var line in source.Sheet.Lines)
        {
            var fields = Fields(line);
            isTitle &= fields is not [[>= '0' and <= '9', ..], ..];
            if (fields.Length == 0 || isTitle)
                continue;
            if (
                fields is not [var day, var text, var figure]
                || text.Length > SizeLimits.Name
                || source.Notation.Number(figure, Unit.Decimal) is not { } value
            )
            {
                source.Fault(
                    line.Number,
                    null,
                    $"{ImportFaults.Quote(string.Join(' ', fields))} is not a date, a key and a number"
                );
            }
            else if (source.Date(day, line.Number, null) is { } date)
            {
                yield return (
                    line.Number,
                    date,
                    _keys.TryGetValue(text, out var key) ? key : _keys[text] = Parse(text),
                    value
                );
            }
        }
    }

    // An OreKeys pattern for swaps also matches dated OIS, so only --all-instruments selects those.
    private OreKey Parse(string text) =>
        OreKey.ParseOptionalInstrument(text) is { } key
        && (
            source.Options.AllInstruments
            || (
                key.Instrument != CurveInstrumentType.Ois
                && source.Options.OreKeys.Any(pair => !pair.Key.StartsWith('*') && key.Matches(pair.Key))
            )
        )
            ? key
            : OreKey.Parse(text);

    private void Add(OreKey key, string target, DateOnly date, GridCell cell)
    {
        var kind = key.Kind!.Value;
        source.Summary = _summaries.TryGetValue(kind, out var summary)
            ? summary
            : _summaries[kind] = source.Begin(kind, "ORE");
        source.Summary.ReadIn(Unit.Decimal);
        var (what, bounds) =
            kind is InputKind.SwaptionVols or InputKind.CapVols ? InputLimits.OfVol(key.VolType)
            : key.Term.IsMonth ? ("a price", InputLimits.FuturePrice)
            : key.Instrument == CurveInstrumentType.Discount ? ("a discount factor", InputLimits.DiscountFactor)
            : ("a rate", InputLimits.BareRate);
        if (
            key.Term is { From: null, Date: { } end }
            && end <= date
            && cell.Value != 1
            && !source.Import.KnownNames.ContainsKey(target)
        )
        {
            source.Note($"passed over a point of {target} that does not end after its date; no market uses that curve");
            return;
        }

        if (!cell.IsPlausible(source, what, bounds) || (key.Term.Date == date && cell.Value == 1))
            return;
        source.Add(
            kind switch
            {
                InputKind.Fixings => new Fixing(date, target, cell.Value),
                InputKind.SwaptionVols => new SwaptionVol(
                    date,
                    target,
                    key.Expiry,
                    key.Term.Length,
                    key.Strike ?? 0,
                    null,
                    key.VolType,
                    cell.Value,
                    Shift(key, date, cell.Line)
                ),
                InputKind.CapVols => new CapVol(
                    date,
                    target,
                    key.Expiry,
                    key.Strike,
                    key.VolType,
                    cell.Value,
                    Shift(key, date, cell.Line)
                ),
                _ => Quote(key, target, date, cell),
            },
            cell.Line
        );
    }

    private CurveQuote Quote(OreKey key, string curve, DateOnly date, GridCell cell)
    {
        if (key.Term.IsMonth)
            return new CurveQuote(date, curve, key.Instrument, key.Term, null) { Price = cell.Value };
        if (key.AgainstTenor is not null)
        {
            return new CurveQuote(date, curve, key.Instrument, key.Term, cell.Value)
            {
                Against = _mapping.Against(key)
                    ?? throw new UnreadableException(
                        $"{key.Text}: the settings have no one {key.Currency} index of {key.AgainstTenor}",
                        cell.Line
                    ),
            };
        }

        var (value, end) = (cell.Value, key.Term.End(date));
        if (end <= date && key.Term.From is null)
            throw new UnreadableException($"{key.Text} does not end after its date", cell.Line);
        if (key.Instrument == CurveInstrumentType.Discount)
            return new CurveQuote(date, curve, key.Instrument, key.Term, null, value);
        if (key.DayCount is { } dayCount && dayCount != DayCount.Act365F)
            value *= dayCount.YearFraction(date, end) / date.YearsTo(end);
        if (
            key.Instrument != CurveInstrumentType.Deposit
            || _mapping.IndexOf(curve) is not { } index
            || key.StartDays == index.SpotLag
        )
        {
            return new CurveQuote(date, curve, key.Instrument, key.Term, value);
        }

        // A deposit quote starts at spot, so an overnight deposit from today is stored as the equivalent zero rate.
        if (key.StartDays != 0 || key.Term.Length.Days != 1 || date.Year == BusinessCalendar.LastYear)
        {
            throw new UnreadableException(
                $"{key.Text} is not overnight, and does not start at the spot date of {index.Name}",
                cell.Line
            );
        }
        end = index.Calendar.Advance(date, 1);
        var zero = Math.Log(1 + (value * index.Floating.DayCount.YearFraction(date, end))) / date.YearsTo(end);
        return new CurveQuote(
            date,
            curve,
            CurveInstrumentType.Zero,
            CurveTerm.Parse($"{end.DayNumber - date.DayNumber}D"),
            zero
        );
    }

    private double? Shift(OreKey key, DateOnly date, long line)
    {
        if (key.ShiftGroup is null)
            return null;
        var shifts = _shifts.GetValueOrDefault((date, key.ShiftGroup), []);
        return shifts.TryGetValue(key.Term.Length, out var shift) ? shift
            : key.Kind == InputKind.SwaptionVols && shifts.Values.Distinct().ToList() is [var common] ? common
            : source.Options.Shift
                ?? throw new UnreadableException(
                    $"{key.Text} has no SHIFT key for {key.Term}; add one, or pass --shift",
                    line
                );
    }
}
