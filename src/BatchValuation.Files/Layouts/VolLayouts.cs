using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal abstract class VolLayout(ImportOptions options) : LongLayout(options)
{
    protected static bool IsAtm(Cells cells, string column) => string.Equals(cells.Text(column), "ATM", StringComparison.OrdinalIgnoreCase);

    // Strikes are keys, so they are rounded as the tables round them.
    protected static double? AsKey(double? strike) => strike is { } value ? (double)Math.Round((decimal)value, 12) : null;

    protected (VolType Type, double Vol, double? Shift) ReadVol(Cells cells)
    {
        var shift = cells.Decimal("shift", "a shift", Limits.Shift);
        if ((cells.Require("vol_type", unless: Options.VolType is not null).Choice<VolType>("vol_type") ?? Options.VolType) is not { } type)
            return default;
        if (type == VolType.ShiftedLognormal)
            cells.Require("shift");
        else if (shift > 0)
            cells.Fault("shift", $"a {type.Name()} vol has none; a Black vol with a shift is shifted-lognormal");

        var (what, bounds) = type == VolType.Normal ? ("a normal vol", Limits.NormalVol) : ("a Black vol", Limits.LognormalVol);
        return (type, cells.Require("vol").Decimal("vol", what, bounds, flag: Options.Unit) ?? 0, type == VolType.ShiftedLognormal ? shift : null);
    }
}

internal sealed class SwaptionVolLayout(ImportOptions options) : VolLayout(options)
{
    public override InputKind Kind => InputKind.SwaptionVols;

    protected override string[] Required => ["date", "index", "expiry", "tenor", "offset|strike", "vol_type", "vol"];

    protected override string[] Optional => ["shift", "forward", "weight"];

    public override InputRow Read(Cells cells)
    {
        var (date, index) = (ReadDate(cells), ReadName(cells, "index"));
        var (expiry, tenor) = (cells.Require("expiry").Tenor("expiry"), cells.Require("tenor").Tenor("tenor"));
        if ((cells.Text("offset") is null) == (cells.Text("strike") is null))
            cells.Fault("offset", "a quote needs either an offset or a strike");
        var atm = IsAtm(cells, "offset") || IsAtm(cells, "strike");
        var (offset, strike) = atm ? (0, null) : (cells.Decimal("offset", "an offset", Limits.Offset), cells.Rate("strike"));
        var (type, vol, shift) = ReadVol(cells);
        return new SwaptionVol(
            date, index, expiry ?? default, tenor ?? default, AsKey(offset), AsKey(strike), type, vol, shift, cells.Rate("forward"), cells.Amount("weight", Limits.Weight));
    }
}

internal sealed class CapVolLayout(ImportOptions options) : VolLayout(options)
{
    public override InputKind Kind => InputKind.CapVols;

    protected override string[] Required => ["date", "index", "maturity", "strike", "vol_type", "vol"];

    protected override string[] Optional => ["shift"];

    public override InputRow Read(Cells cells)
    {
        var (date, index, maturity) = (ReadDate(cells), ReadName(cells, "index"), cells.Require("maturity").Tenor("maturity"));
        var strike = IsAtm(cells, "strike") ? null : cells.Require("strike").Rate("strike");
        var (type, vol, shift) = ReadVol(cells);
        return new CapVol(date, index, maturity ?? default, AsKey(strike), type, vol, shift);
    }
}
