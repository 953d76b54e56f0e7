using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal abstract class VolLayout(Source source, Header header) : LongLayout(source, header)
{
    public const string TypeNames = "vol_type volatilitytype quotetype type";
    public const string ForwardNames = "forward fwd forwardrate atmforward atmfwd atmstrike atmrate atmstr stk";
    public const string OffsetNames = "offset strikeoffset strikespread relativestrike";

    protected static readonly string[] Common =
    [
        DateNames, IndexNames, TypeNames, "strike strikerate", "shift displacement",
        "vol volatility impliedvol impliedvolatility normalvol blackvol lognormalvol atmvol flatvol quote value mid",
    ];

    /// <summary>Strikes are keys, so they are rounded as the tables round them.</summary>
    public static double? AsKey(double? strike) => strike is { } value ? (double)Math.Round((decimal)value, 12) + 0.0 : null;

    public static (string What, Bounds Bounds) Plausible(VolType type) =>
        type == VolType.Normal ? ("a normal vol", Limits.NormalVol) : ("a Black vol", Limits.LognormalVol);

    /// <summary>Null unless the vol is shifted.</summary>
    public static double? ReadShift(Cells cells, VolType type, double? given)
    {
        var shift = cells.Decimal("shift", "a shift", Limits.Shift);
        if (type != VolType.ShiftedLognormal && shift > 0)
            cells.Fault("shift", $"a {type.Name()} vol has none; a Black vol with a shift is shifted-lognormal");
        else if (type == VolType.ShiftedLognormal && cells.Text("shift") is null && given is null)
            cells.Fault("shift", "is empty; fill it, or pass --shift");
        return type == VolType.ShiftedLognormal ? shift ?? given : null;
    }

    protected static bool IsAtm(Cells cells, string column) => string.Equals(cells.Text(column), "ATM", StringComparison.OrdinalIgnoreCase);

    protected (VolType Type, double Vol, double? Shift) ReadVol(Cells cells)
    {
        if ((cells.Require("vol_type", unless: Given.VolType is not null).Choice<VolType>("vol_type") ?? Given.VolType) is not { } type)
            return default;
        var (what, bounds) = Plausible(type);
        return (type, cells.Require("vol").Decimal("vol", what, bounds, flag: Given.Unit) ?? 0, ReadShift(cells, type, Given.Shift));
    }
}

internal sealed class SwaptionVolLayout(Source source, Line line) : VolLayout(source, Named(line))
{
    private static readonly string[] Own =
    [
        .. Common, OffsetNames, ForwardNames, "expiry expiration optionexpiry optiontenor optionterm option",
        "tenor swaptenor swapterm swaplength swapmaturity underlying underlyingtenor tail",
    ];

    // Term and Maturity name whichever of the two has no column under a plainer name.
    private static readonly Dictionary<string, string> AsTenor = Header.Spellings([.. Own, "tenor term maturity"]);
    private static readonly Dictionary<string, string> AsExpiry = Header.Spellings([.. Own, "expiry term maturity"]);

    protected override InputKind Kind => InputKind.SwaptionVols;

    protected override string[] Required => ["date", "index", "expiry", "tenor", "offset|strike", "vol_type", "vol"];

    protected override string[] Optional => ["shift", "forward", "weight"];

    protected override bool IsEvident => (Header.Has("expiry") && Header.Has("tenor")) || (Header.Has("offset") && Header.Has("vol"));

    protected override InputRow Read(Cells cells)
    {
        var (date, index) = (ReadDate(cells), cells.KnownName("index", Given.Index));
        var (expiry, tenor) = (cells.Require("expiry").Tenor("expiry"), cells.Require("tenor").Tenor("tenor"));
        var hasColumn = Header.Has("offset") || Header.Has("strike");
        if (hasColumn && (cells.Text("offset") is null) == (cells.Text("strike") is null))
            cells.Fault("offset", "a quote needs either an offset or a strike");
        var (offset, strike) = !hasColumn ? (Options.Offset ?? 0, null)
            : IsAtm(cells, "offset") || IsAtm(cells, "strike") ? (0, null)
            : (cells.Decimal("offset", "an offset", Limits.Offset), cells.Rate("strike"));
        var (type, vol, shift) = ReadVol(cells);
        return new SwaptionVol(
            date, index, expiry ?? default, tenor ?? default, AsKey(offset), AsKey(strike), type, vol, shift, cells.Rate("forward"), cells.Amount("weight", Limits.Weight));
    }

    protected override (string? Flag, bool Given) StandIn(string column) =>
        column == "offset|strike" ? ("--offset", Options.Offset is not null || Caption.Says(@"\batm\b(?!\s*[-+−])")) : base.StandIn(column);

    private static Header Named(Line line) => new Header(line, AsTenor) is var header && header.Has("expiry") ? header : new Header(line, AsExpiry);
}

internal sealed class CapVolLayout(Source source, Line line) : VolLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings([.. Common, "maturity capmaturity term tenor expiry"]);

    protected override InputKind Kind => InputKind.CapVols;

    protected override string[] Required => ["date", "index", "maturity", "strike", "vol_type", "vol"];

    protected override string[] Optional => ["shift"];

    // With only an expiry or a tenor, it may as well be a swaption file that lost the other.
    protected override bool IsEvident => Header["maturity"] is { } column && Header.Squeeze(column.Title) is not ("expiry" or "tenor")
        && (Header.Has("strike") || Header["vol"]?.Title.Contains("vol", StringComparison.OrdinalIgnoreCase) == true);

    protected override InputRow Read(Cells cells)
    {
        var (date, index, maturity) = (ReadDate(cells), cells.KnownName("index", Given.Index), cells.Require("maturity").Tenor("maturity"));
        var strike = IsAtm(cells, "strike") ? null : cells.Require("strike").Rate("strike");
        var (type, vol, shift) = ReadVol(cells);
        return new CapVol(date, index, maturity ?? default, AsKey(strike), type, vol, shift);
    }
}
