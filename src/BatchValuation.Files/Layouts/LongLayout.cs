using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Layouts;

/// <summary>One of our own layouts: a header, then one quote or trade to a row.</summary>
internal abstract class LongLayout(SheetContext source, Header header) : Layout(source, header)
{
    public const string DateNames =
        "date asof asofdate valuationdate quotedate businessdate cob cobdate fixingdate referencedate observationdate";
    public const string IndexNames = "index indexname rateindex floatingindex floatindex referencerate benchmark";

    protected static readonly string TradeIdNames = $"trade_id {TradeTerm.All[0].Declaration.OtherNames}";

    private static readonly string[] WithUnits =
    [
        "rate",
        "vol",
        "strike",
        "offset",
        "shift",
        "forward",
        "spread",
        "other_spread",
        "cap_rate",
        "floor_rate",
        "first_rate",
        "convexity",
    ];

    private bool? _isHeaderValid;

    /// <summary>Whether it holds market data only, and so has no ids that must be kept verbatim.</summary>
    public bool HoldsQuotes =>
        Kind is InputKind.Curves or InputKind.SwaptionVols or InputKind.CapVols or InputKind.Fixings;

    protected abstract InputKind Kind { get; }

    /// <summary>Values from the titles and the flags, used where a column is absent.</summary>
    protected ImportOptions Stated { get; private set; } = source.Options;

    protected Caption Caption { get; private set; } = new(source, []);

    /// <summary>The required columns. <c>a|b</c> means either of the two.</summary>
    protected abstract string[] Required { get; }

    protected abstract string[] Optional { get; }

    /// <summary>The columns outside the key. A withdrawal may leave them empty.</summary>
    protected abstract string[] ValueColumns { get; }

    /// <summary>Whether rows may consist of a key only.</summary>
    protected virtual bool TakesKeys => Header.Has("withdrawn");

    /// <summary>Whether the header identifies this layout without <c>--as</c>.</summary>
    protected abstract bool IsEvident { get; }

    private IEnumerable<string> Known =>
        [.. Required.SelectMany(column => column.Split('|')), .. Optional, "withdrawn"];

    private bool IsNamedByFlag => Kind == Options.As;

    private bool HasEnoughKnownColumns =>
        Known.Count(Header.Has) >= Math.Clamp(Header.Columns.Count(column => !IsIgnored(column)) - 1, 2, 3);

    /// <summary>Null when the line is no layout's header.</summary>
    public static LongLayout? Recognise(SheetContext source, Line line, IReadOnlyList<string> titles)
    {
        var layout = All(source, line)
            .Where(l => l.IsEvident || l.IsNamedByFlag)
            .Where(l => l.HasEnoughKnownColumns)
            .OrderByDescending(l => l.IsEvident)
            .ThenByDescending(l => l.IsNamedByFlag)
            .FirstOrDefault();

        // A column title such as Normal Vol or Zero Rate also gives the vol type or the instrument.
        var title = (layout?.Header["vol"] ?? layout?.Header["rate"] ?? layout?.Header["discount_factor"])?.Title ?? "";
        Header.SplitUnit(ref title);
        layout?.Caption = new Caption(source, [.. titles, title]);
        return layout;
    }

    /// <summary>Finds the line and layout that match best, and describes the mismatch for an error message.</summary>
    public static (Line Line, string Verdict) Nearest(SheetContext source, IEnumerable<Line> lines)
    {
        var nearest = lines
            .Where(line => line.Filled.Count() > 1)
            .DefaultIfEmpty(lines.First())
            .SelectMany(line => All(source, line))
            .MaxBy(layout =>
                (
                    layout.IsNamedByFlag,
                    layout.Known.Count(layout.Header.Has),
                    layout.Kind == InputKind.SwaptionVols == (source.Options.VolType is not null),
                    -layout.Missing().Count()
                )
            )!;
        var columns = nearest
            .Header.Columns.Where(column => !nearest.IsIgnored(column))
            .ToLookup(column => nearest.Known.Contains(column.Name), column => ImportFaults.Quote(column.Title));
        return (
            nearest.Header.Line,
            $"the nearest is {nearest.Kind.Name()}. Understood: {Listed(columns[true])}. Not understood: "
                + $"{Listed(columns[false])}. Missing: "
                + $"{Listed(nearest.Missing().Select(column => column.Replace("|", " or ")))}"
        );

        static string Listed(IEnumerable<string> names) => string.Join(", ", names.Take(12).DefaultIfEmpty("none"));
    }

    public override bool IsDataRow(Line line)
    {
        var first = Array.FindIndex(line.Cells, cell => cell.Length > 0);
        var hasOneCell = first == Array.FindLastIndex(line.Cells, cell => cell.Length > 0);
        if (hasOneCell)
            return _isHeaderValid is null && Header.WithUnits(line) is not null;

        var repeatsHeader = line[first] == Header.Line[first] && line.Filled.SequenceEqual(Header.Line.Filled);
        return !repeatsHeader;
    }

    public override void Read(Line line)
    {
        if (_isHeaderValid is null && Header.WithUnits(line) is { } withUnits)
        {
            Header = withUnits;
            return;
        }

        var before = Source.Import.Faults.Count;
        _isHeaderValid ??= Begin();
        if (_isHeaderValid == false || !CheckAlignment(line, Header.Columns[^1].Position + 1))
            return;
        var cells = new RowCells(Source, Header, line);
        if (Kind == InputKind.Fixings && cells.Text("rate") is "." or "ND")
        {
            Source.Summary!.Missing++;
            return;
        }

        var isWithdrawn = cells.Flag("withdrawn") == true;
        var isKeyAlone = isWithdrawn && ValueColumns.All(column => cells.Text(column) is null);
        var row = isKeyAlone ? new KeyWithdrawal(ReadKey(cells)) : Read(cells);
        if (isWithdrawn && !isKeyAlone)
            row = row with { Withdrawn = true };
        if (Source.Import.Faults.Count == before)
            Add(row, cells, line.Number);
    }

    protected virtual void Add(InputRow row, RowCells cells, long line) => Source.Add(row, line);

    /// <summary>Reads the key columns, and leaves the row's other members at their defaults.</summary>
    protected abstract InputRow ReadKey(RowCells cells);

    /// <summary>After a fault the row is incomplete, and must not be used.</summary>
    protected abstract InputRow Read(RowCells cells);

    protected DateOnly ReadDate(RowCells cells) =>
        cells.Require("date", unless: Stated.Date is not null).Date("date") ?? Stated.Date ?? default;

    protected virtual (string? Flag, bool Given) FlagFor(string column) =>
        column switch
        {
            "date" => ("--date", Stated.Date is not null),
            "index" or "curve" => ("--index", Stated.Index is not null),
            "vol_type" => ("--vol-type", Stated.VolType is not null),
            "instrument" => ("--instrument", Stated.Instrument is not null),
            _ => (null, false),
        };

    private static LongLayout[] All(SheetContext source, Line line) =>
        [
            new EventLayout(source, line),
            new TradeLayout(source, line),
            new MarkLayout(source, line),
            new FxRateLayout(source, line),
            new SwaptionVolLayout(source, line),
            new CapVolLayout(source, line),
            new CurveLayout(source, line),
            new FixingLayout(source, line),
        ];

    private IEnumerable<string> Missing() =>
        Required.Where(column => !column.Split('|').Any(Header.Has) && !FlagFor(column).Given);

    private static bool TakesItsUnit(Column column) =>
        column.Unit switch
        {
            null => true,
            Unit.BpDay => column.Name == "vol",
            _ => WithUnits.Contains(column.Name),
        };

    private bool Begin()
    {
        Source.Begin(Kind);
        Stated =
            Kind == InputKind.Trades
                ? Options
                : Options with
                {
                    Date = Header.Has("date") ? Options.Date : Caption.Date,
                    Index = Caption.Index,
                    Unit = Caption.Unit,
                    VolType = Caption.VolType,
                    Shift = Caption.Shift,
                    Instrument = Kind == InputKind.Curves ? Caption.Instrument : null,
                };
        var faults = HeaderFaults().ToList();
        foreach (var (column, cause) in faults)
            Source.Fault(Header.Line.Number, column, cause);
        return faults.Count == 0;
    }

    private IEnumerable<(string Column, string Cause)> HeaderFaults()
    {
        foreach (var column in Header.Columns.Where(c => !IsIgnored(c)))
        {
            if (!Known.Contains(column.Name))
            {
                yield return (
                    column.Title,
                    $"is not a column of {Kind.Name()}; rename it, map it with --column, or pass "
                        + "--ignore-column if it has no bearing on prices"
                );
            }
            else if (Header[column.Name] != column)
            {
                yield return (column.Title, $"repeats the column {Header[column.Name]!.Title}");
            }
            else if (!TakesItsUnit(column))
            {
                yield return (column.Title, "does not take this unit");
            }
        }

        var mayLack = TakesKeys ? ValueColumns : [];
        foreach (
            var column in Required.Where(c => !c.Split('|').Any(name => Header.Has(name) || mayLack.Contains(name)))
        )
        {
            if (FlagFor(column) is (var flag, false))
            {
                yield return (
                    column.Replace("|", " or ", StringComparison.Ordinal),
                    "is missing" + (flag is null ? "" : $"; add it, or pass {flag}")
                );
            }
        }

        if (Kind == InputKind.Trades && Caption.Mentions(@"\b(thousands|millions|000s|mio|mn)\b"))
        {
            yield return (
                "notional",
                "a title speaks of thousands or millions; give amounts in full, and take that title out"
            );
        }
    }
}
