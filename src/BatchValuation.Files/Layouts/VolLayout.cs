using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal abstract class VolLayout(SheetContext source, Header header) : LongLayout(source, header)
{
    public const string TypeNames = "vol_type volatilitytype quotetype type";
    public const string ForwardNames = "forward fwd forwardrate atmforward atmfwd atmstrike atmrate atmstr stk";
    public const string OffsetNames = "offset strikeoffset strikespread relativestrike";

    protected static readonly string[] Common =
    [
        DateNames,
        IndexNames,
        TypeNames,
        "strike strikerate",
        "shift displacement",
        "vol volatility impliedvol impliedvolatility normalvol blackvol lognormalvol atmvol flatvol quote value mid",
    ];

    protected override string[] ValueColumns => ["vol", "vol_type"];

    /// <summary>Strikes are keys, so they are rounded as the tables round them.</summary>
    public static double? RoundStrike(double? strike) =>
        strike is { } value ? (double)Math.Round((decimal)value, 12) + 0.0 : null;

    /// <summary>Null unless the vol is shifted.</summary>
    public static double? ReadShift(RowCells cells, VolType type, double? given)
    {
        var shift = cells.Decimal("shift", "a shift", InputLimits.Shift);
        if (type != VolType.ShiftedLognormal && shift > 0)
            cells.Fault("shift", $"a {type.Name()} vol has none; a Black vol with a shift is shifted-lognormal");
        else if (type == VolType.ShiftedLognormal && cells.Text("shift") is null && given is null)
            cells.Fault("shift", "is empty; fill it, or pass --shift");
        return type == VolType.ShiftedLognormal ? shift ?? given : null;
    }

    protected static bool IsAtm(RowCells cells, string column) =>
        string.Equals(cells.Text(column), "ATM", StringComparison.OrdinalIgnoreCase);

    protected (VolType Type, double Vol, double? Shift) ReadVol(RowCells cells)
    {
        if (
            (
                cells.Require("vol_type", unless: Stated.VolType is not null).Choice<VolType>("vol_type")
                ?? Stated.VolType
            )
            is not { } type
        )
        {
            return default;
        }
        var (what, bounds) = InputLimits.OfVol(type);
        return (
            type,
            cells.Require("vol").Decimal("vol", what, bounds, flag: Stated.Unit) ?? 0,
            ReadShift(cells, type, Stated.Shift)
        );
    }
}
