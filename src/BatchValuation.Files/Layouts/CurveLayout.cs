using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class CurveLayout(SheetContext source, Line line)
    : LongLayout(source, new Header(line, IsExport(line) ? ExportNames : Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        DateNames,
        $"curve curvename curveid {IndexNames}",
        "instrument instrumenttype type",
        "tenor term maturity maturitydate pillar",
        "rate quote value mid zerorate spotrate swaprate",
        "discount_factor df",
        "price futureprice futuresprice settlementprice",
        "convexity convexityadjustment",
        "against otherindex"
    );

    // The table that export writes holds each quote beside its results.
    private static readonly Dictionary<string, string> ExportNames = Header.Spellings(
        "note runid pillar discountfactor zerorate error convexitysource",
        "rate quote"
    );

    private readonly bool _isExport = IsExport(line);

    protected override InputKind Kind => InputKind.Curves;

    protected override string[] Required => ["date", "curve", "instrument", "tenor", "rate|discount_factor|price"];

    protected override string[] Optional => ["convexity", "against"];

    protected override bool IsEvident => Header.Has("tenor") ? HasValueOrInstrument : SpellsOutInstrumentOrCurve;

    private bool HasValueOrInstrument =>
        Header.Has("rate") || Header.Has("discount_factor") || Header.Has("instrument");

    // Type and Index are titles of other layouts too.
    private bool SpellsOutInstrumentOrCurve =>
        Header["instrument"]?.Title.Length > "type".Length
        || Header["curve"]?.Title.StartsWith("curve", StringComparison.OrdinalIgnoreCase) == true;

    protected override string[] ValueColumns => ["rate", "discount_factor", "price"];

    protected override InputRow ReadKey(RowCells cells)
    {
        var instrument = ReadInstrument(cells);
        var (date, curve) = (ReadDate(cells), cells.KnownName("curve", Stated.Index));
        return new CurveQuote(date, curve, instrument ?? default, ReadTerm(cells, instrument) ?? default, null);
    }

    protected override InputRow Read(RowCells cells)
    {
        var (date, curve) = (ReadDate(cells), cells.KnownName("curve", Stated.Index));
        var instrument = ReadInstrument(cells);
        var term = ReadTerm(cells, instrument);
        if (instrument is not null && term?.Misfit(instrument.Value) is { } misfit)
            cells.Fault("tenor", misfit);
        if (term is { From: null } && term?.Date <= date)
            cells.Fault("tenor", $"{term} is not after the quote's date");

        var isFactor = instrument == CurveInstrumentType.Discount;
        if (isFactor && _isExport)
        {
            return new CurveQuote(
                date,
                curve,
                CurveInstrumentType.Discount,
                term ?? default,
                null,
                cells.Require("rate").Decimal("rate", "a discount factor", InputLimits.DiscountFactor)
            );
        }
        var (isFuture, isBasis) = (
            instrument is CurveInstrumentType.Future1M or CurveInstrumentType.Future3M,
            instrument == CurveInstrumentType.Basis
        );
        var used =
            isFactor ? "discount_factor"
            : isFuture && !_isExport ? "price"
            : "rate";
        if (instrument is not null)
        {
            cells.Require(used);
            foreach (var unused in ValueColumns.Where(column => column != used && cells.Text(column) is not null))
                cells.Fault(unused, $"must be empty for this instrument, whose value is its {used}");
            if (!isFuture && cells.Text("convexity") is not null)
                cells.Fault("convexity", "only a future has one");
            if (!isBasis && cells.Text("against") is not null)
                cells.Fault("against", "only a basis swap is against another index");
        }

        return new CurveQuote(
            date,
            curve,
            instrument ?? default,
            term ?? default,
            isFuture ? null : cells.Rate("rate", Stated.Unit),
            cells.Decimal("discount_factor", "a discount factor", InputLimits.DiscountFactor)
        )
        {
            Price = isFuture ? cells.Amount(used, InputLimits.FuturePrice) : null,
            Convexity = cells.Decimal("convexity", "a convexity", InputLimits.Convexity),
            Against = isBasis ? cells.KnownName("against", null) : null,
        };
    }

    private CurveInstrumentType? ReadInstrument(RowCells cells) =>
        cells.Require("instrument", unless: Stated.Instrument is not null).Choice<CurveInstrumentType>("instrument")
        ?? Stated.Instrument;

    private static CurveTerm? ReadTerm(RowCells cells, CurveInstrumentType? instrument)
    {
        if (cells.Require("tenor").Text("tenor") is not { } text)
            return null;

        if (CurveTerm.TryParse(text, out var own) && own.From is not null)
            return own;
        var isDate = Dates.Parse(text, DateOrder.DayFirst) is not null || Dates.IsDate(text);
        if (!isDate)
        {
            return cells.Parsed(
                "tenor",
                Term,
                "a tenor such as 5Y, an FRA period such as 6Mx12M, a date, two dates joined by x, or a "
                    + "future's month such as 2025-03 or H25"
            );
        }

        // A spreadsheet turns a month into its first day.
        var isFuture = instrument is CurveInstrumentType.Future1M or CurveInstrumentType.Future3M;
        return cells.Date("tenor") is not { } end ? null
            : isFuture && end.Day == 1 ? CurveTerm.OfMonth(end)
            : new CurveTerm(null, default, end);
    }

    private static bool IsExport(Line line) =>
        line.Cells.Count(title => Header.Normalize(title) is "runid" or "quote") == 2;

    private static CurveTerm? Term(string text) =>
        CurveTerm.TryParse(text, out var term) ? term
        : Tenors.Parse(text) is { } tenor ? new CurveTerm(null, tenor, null)
        : null;
}
