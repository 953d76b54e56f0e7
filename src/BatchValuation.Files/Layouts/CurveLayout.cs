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
        "discount_factor df"
    );

    // The table that export writes holds each quote beside its results.
    private static readonly Dictionary<string, string> ExportNames = Header.Spellings(
        "note runid pillar discountfactor zerorate error",
        "rate quote"
    );

    private readonly bool _isExport = IsExport(line);

    protected override InputKind Kind => InputKind.Curves;

    protected override string[] Required => ["date", "curve", "instrument", "tenor", "rate|discount_factor"];

    protected override string[] Optional => [];

    protected override bool IsEvident => Header.Has("tenor") ? HasValueOrInstrument : SpellsOutInstrumentOrCurve;

    private bool HasValueOrInstrument =>
        Header.Has("rate") || Header.Has("discount_factor") || Header.Has("instrument");

    // Type and Index are titles of other layouts too.
    private bool SpellsOutInstrumentOrCurve =>
        Header["instrument"]?.Title.Length > "type".Length
        || Header["curve"]?.Title.StartsWith("curve", StringComparison.OrdinalIgnoreCase) == true;

    protected override string[] ValueColumns => ["rate", "discount_factor"];

    protected override InputRow ReadKey(RowCells cells)
    {
        var instrument = cells
            .Require("instrument", unless: Stated.Instrument is not null)
            .Choice<CurveInstrumentType>("instrument")
            ?? Stated.Instrument;
        return new CurveQuote(
            ReadDate(cells),
            cells.KnownName("curve", Stated.Index),
            instrument ?? default,
            ReadTerm(cells) ?? default,
            null
        );
    }

    protected override InputRow Read(RowCells cells)
    {
        var (date, curve) = (ReadDate(cells), cells.KnownName("curve", Stated.Index));
        var instrument = cells
            .Require("instrument", unless: Stated.Instrument is not null)
            .Choice<CurveInstrumentType>("instrument")
            ?? Stated.Instrument;
        var term = ReadTerm(cells);
        if (
            instrument is not null
            && term is not null
            && (instrument == CurveInstrumentType.Fra) != (term.Value.Start is not null)
        )
        {
            cells.Fault("tenor", "a period such as 6Mx12M is for an FRA, and an FRA needs one");
        }
        if (term?.Date <= date)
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
        var (used, unused) = isFactor ? ("discount_factor", "rate") : ("rate", "discount_factor");
        if (instrument is not null && cells.Require(used).Text(unused) is not null)
            cells.Fault(unused, $"must be empty for this instrument, whose value is its {used}");
        return new CurveQuote(
            date,
            curve,
            instrument ?? default,
            term ?? default,
            cells.Rate("rate", Stated.Unit),
            cells.Decimal("discount_factor", "a discount factor", InputLimits.DiscountFactor)
        );
    }

    private static CurveTerm? ReadTerm(RowCells cells)
    {
        if (cells.Require("tenor").Text("tenor") is not { } text)
            return null;

        var isDate = Dates.Parse(text, DateOrder.DayFirst) is not null || Dates.IsDate(text);
        if (!isDate)
            return cells.Parsed("tenor", Term, "a tenor such as 5Y, an FRA period such as 6Mx12M, or a date");

        return cells.Date("tenor") is { } end ? new CurveTerm(null, default, end) : null;
    }

    private static bool IsExport(Line line) =>
        line.Cells.Count(title => Header.Squeeze(title) is "runid" or "quote") == 2;

    private static CurveTerm? Term(string text) =>
        CurveTerm.TryParse(text, out var term) ? term
        : Tenors.Parse(text) is { } tenor ? new CurveTerm(null, tenor, null)
        : null;
}
