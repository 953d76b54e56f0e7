using BatchValuation.Analytics.Curves;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class CurveLayout(ImportOptions options) : LongLayout(options)
{
    public override InputKind Kind => InputKind.Curves;

    protected override string[] Required => ["date", "curve", "instrument", "tenor", "rate|discount_factor"];

    protected override string[] Optional => [];

    public override InputRow Read(Cells cells)
    {
        var (date, curve) = (ReadDate(cells), ReadName(cells, "curve"));
        var instrument = cells.Require("instrument").Choice<CurveInstrumentType>("instrument");
        var term = cells.Require("tenor").Parsed<CurveTerm>(
            "tenor", text => CurveTerm.TryParse(text, out var parsed) ? parsed : null, "a tenor such as 5Y, an FRA period such as 6Mx12M, or a date");
        if (instrument is not null && term is not null && (instrument == CurveInstrumentType.Fra) != (term.Value.Start is not null))
            cells.Fault("tenor", "a period such as 6Mx12M is for an FRA, and an FRA needs one");
        if (term?.Date <= date)
            cells.Fault("tenor", $"{term} is not after the quote's date");

        var (used, unused) = instrument == CurveInstrumentType.Discount ? ("discount_factor", "rate") : ("rate", "discount_factor");
        if (instrument is not null && cells.Require(used).Text(unused) is not null)
            cells.Fault(unused, $"must be empty for this instrument, whose value is its {used}");
        return new CurveQuote(
            date, curve, instrument ?? default, term ?? default, cells.Rate("rate", Options.Unit), cells.Amount("discount_factor", Limits.DiscountFactor));
    }
}

internal sealed class FixingLayout(ImportOptions options) : LongLayout(options)
{
    public override InputKind Kind => InputKind.Fixings;

    protected override string[] Required => ["date", "index", "rate"];

    protected override string[] Optional => [];

    public override InputRow Read(Cells cells) =>
        new Fixing(ReadDate(cells), ReadName(cells, "index"), cells.Require("rate").Rate("rate", Options.Unit) ?? 0);
}
