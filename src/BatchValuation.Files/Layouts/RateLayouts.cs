using BatchValuation.Analytics.Curves;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class CurveLayout(Source source, Line line) : LongLayout(source, new Header(line, IsExport(line) ? ExportNames : Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        DateNames, $"curve curvename curveid {IndexNames}", "instrument instrumenttype type", "tenor term maturity maturitydate pillar",
        "rate quote value mid zerorate spotrate swaprate", "discount_factor df");

    // The table that export writes holds each quote beside its results.
    private static readonly Dictionary<string, string> ExportNames = Header.Spellings("note runid pillar discountfactor zerorate error", "rate quote");

    private readonly bool _isExport = IsExport(line);

    protected override InputKind Kind => InputKind.Curves;

    protected override string[] Required => ["date", "curve", "instrument", "tenor", "rate|discount_factor"];

    protected override string[] Optional => [];

    protected override bool IsEvident => Header.Has("tenor") ? Header.Has("rate") || Header.Has("discount_factor") || Header.Has("instrument")
        : Header["instrument"]?.Title.Length > "type".Length || Header["curve"]?.Title.StartsWith("curve", StringComparison.OrdinalIgnoreCase) == true;

    protected override InputRow Read(Cells cells)
    {
        var (date, curve) = (ReadDate(cells), cells.KnownName("curve", Given.Index));
        var instrument = cells.Require("instrument", unless: Given.Instrument is not null).Choice<CurveInstrumentType>("instrument") ?? Given.Instrument;
        var term = cells.Require("tenor").Text("tenor") is { } text && Dates.Parse(text, DateOrder.DayFirst) is null && !Dates.IsDate(text)
            ? cells.Parsed("tenor", Term, "a tenor such as 5Y, an FRA period such as 6Mx12M, or a date")
            : cells.Date("tenor") is { } end ? new CurveTerm(null, default, end) : null;
        if (instrument is not null && term is not null && (instrument == CurveInstrumentType.Fra) != (term.Value.Start is not null))
            cells.Fault("tenor", "a period such as 6Mx12M is for an FRA, and an FRA needs one");
        if (term?.Date <= date)
            cells.Fault("tenor", $"{term} is not after the quote's date");

        var isFactor = instrument == CurveInstrumentType.Discount;
        if (isFactor && _isExport)
            return new CurveQuote(date, curve, CurveInstrumentType.Discount, term ?? default, null, cells.Require("rate").Decimal("rate", "a discount factor", Limits.DiscountFactor));
        var (used, unused) = isFactor ? ("discount_factor", "rate") : ("rate", "discount_factor");
        if (instrument is not null && cells.Require(used).Text(unused) is not null)
            cells.Fault(unused, $"must be empty for this instrument, whose value is its {used}");
        return new CurveQuote(
            date, curve, instrument ?? default, term ?? default, cells.Rate("rate", Given.Unit), cells.Decimal("discount_factor", "a discount factor", Limits.DiscountFactor));
    }

    private static bool IsExport(Line line) => line.Cells.Count(title => Header.Squeeze(title) is "runid" or "quote") == 2;

    private static CurveTerm? Term(string text) =>
        CurveTerm.TryParse(text, out var term) ? term : Tenors.Parse(text) is { } tenor ? new CurveTerm(null, tenor, null) : null;
}

internal sealed class FixingLayout(Source source, Line line) : LongLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings =
        Header.Spellings($"{DateNames} effectivedate", $"{IndexNames} indexid", "rate fixing fixingrate fixingvalue indexvalue value");

    protected override InputKind Kind => InputKind.Fixings;

    protected override string[] Required => ["date", "index", "rate"];

    protected override string[] Optional => [];

    protected override bool IsEvident => Header.Has("rate");

    protected override InputRow Read(Cells cells) =>
        new Fixing(ReadDate(cells), cells.KnownName("index", Given.Index), cells.Require("rate").Rate("rate", Given.Unit) ?? 0);
}
