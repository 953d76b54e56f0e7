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

    private bool? _isSound;

    protected abstract InputKind Kind { get; }

    /// <summary>What the titles and the flags say, for the columns that are not there.</summary>
    protected ImportOptions Stated { get; private set; } = source.Options;

    protected Caption Caption { get; private set; } = new(source, []);

    /// <summary>Columns, where <c>a|b</c> needs one of the two.</summary>
    protected abstract string[] Required { get; }

    protected abstract string[] Optional { get; }

    /// <summary>Where these are empty or absent, a withdrawn row gives its key alone.</summary>
    protected abstract string[] ValueColumns { get; }

    /// <summary>Whether the header lets rows give their key alone.</summary>
    protected virtual bool TakesKeys => Header.Has("withdrawn");

    /// <summary>Whether the columns are surely of this kind.</summary>
    protected abstract bool IsEvident { get; }

    private IEnumerable<string> Known =>
        [.. Required.SelectMany(column => column.Split('|')), .. Optional, "withdrawn"];

    private bool IsNamedByFlag => Kind == Options.As;

    private bool HasEnoughKnownColumns => Known.Count(Header.Has) >= Math.Clamp(Header.Columns.Count - 1, 2, 3);

    /// <summary>Null when the line is no layout's header.</summary>
    public static LongLayout? Recognise(SheetContext source, Line line, IReadOnlyList<string> titles)
    {
        LongLayout[] all =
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
        var layout = all.Where(l => l.IsEvident || l.IsNamedByFlag)
            .Where(l => l.HasEnoughKnownColumns)
            .OrderByDescending(l => l.IsEvident)
            .ThenByDescending(l => l.IsNamedByFlag)
            .FirstOrDefault();

        // A column called Normal Vol or Zero Rate says more than which column it is.
        var title = (layout?.Header["vol"] ?? layout?.Header["rate"] ?? layout?.Header["discount_factor"])?.Title ?? "";
        Header.SplitUnit(ref title);
        layout?.Caption = new Caption(source, [.. titles, title]);
        return layout;
    }

    public override bool Holds(Line line)
    {
        var first = Array.FindIndex(line.Cells, cell => cell.Length > 0);
        var hasOneCell = first == Array.FindLastIndex(line.Cells, cell => cell.Length > 0);
        if (hasOneCell)
            return _isSound is null && Header.WithUnits(line) is not null;

        var repeatsHeader = line[first] == Header.Line[first] && line.Filled.SequenceEqual(Header.Line.Filled);
        return !repeatsHeader;
    }

    public override void Read(Line line)
    {
        if (_isSound is null && Header.WithUnits(line) is { } withUnits)
        {
            Header = withUnits;
            return;
        }

        var before = Source.Import.Faults.Count;
        _isSound ??= Begin();
        if (_isSound == false || !LinesUp(line, Header.Columns[^1].Position + 1))
            return;
        var cells = new RowCells(Source, Header, line);
        var isWithdrawn = cells.Flag("withdrawn") == true;
        var isKeyAlone = isWithdrawn && ValueColumns.All(column => cells.Text(column) is null);
        var row = isKeyAlone ? new KeyWithdrawal(ReadKey(cells)) : Read(cells);
        if (isWithdrawn && !isKeyAlone)
            row = row with { Withdrawn = true };
        if (Source.Import.Faults.Count == before)
            Add(row, cells, line.Number);
    }

    protected virtual void Add(InputRow row, RowCells cells, long line) => Source.Add(row, line);

    /// <summary>A row of which only the key means anything.</summary>
    protected abstract InputRow ReadKey(RowCells cells);

    /// <summary>After a fault the row is incomplete, and must not be used.</summary>
    protected abstract InputRow Read(RowCells cells);

    protected DateOnly ReadDate(RowCells cells) =>
        cells.Require("date", unless: Stated.Date is not null).Date("date") ?? Stated.Date ?? default;

    protected virtual (string? Flag, bool Given) StandIn(string column) =>
        column switch
        {
            "date" => ("--date", Stated.Date is not null),
            "index" or "curve" => ("--index", Stated.Index is not null),
            "vol_type" => ("--vol-type", Stated.VolType is not null),
            "instrument" => ("--instrument", Stated.Instrument is not null),
            _ => (null, false),
        };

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
                    $"is not a column of {Kind.Name()}; rename it, or pass --ignore-column if it has no bearing on "
                        + "prices"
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
            if (StandIn(column) is (var flag, false))
            {
                yield return (
                    column.Replace("|", " or ", StringComparison.Ordinal),
                    "is missing" + (flag is null ? "" : $"; add it, or pass {flag}")
                );
            }
        }

        if (Kind == InputKind.Trades && Caption.Says(@"\b(thousands|millions|000s|mio|mn)\b"))
        {
            yield return (
                "notional",
                "a title speaks of thousands or millions; give amounts in full, and take that title out"
            );
        }
    }
}
