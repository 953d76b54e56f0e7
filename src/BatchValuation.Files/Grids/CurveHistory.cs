using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Grids;

/// <summary>A curve with dates down and tenors across.</summary>
internal static class CurveHistory
{
    // Such files are mostly in percent, so values without a unit are read as decimals only within this narrow range.
    private static readonly Bounds Decimals = new(-0.02, 0.12);

    public static void Read(SheetContext source, Grid grid, List<GridRow> rows, Caption caption)
    {
        var header = grid.Header;
        var summary = grid.Begin(InputKind.Curves, "history");
        var faults = source.Import.Faults.Count;
        if (
            grid.TenorsAcross(bareYears: source.Options.As == InputKind.Curves || caption.Instrument is not null)
                is not { } tenors
            || rows[0].Date is null
            || caption.Mentions(@"\bvol")
        )
        {
            throw new UnreadableException(
                "a grid needs tenors down its side, or else dates down and a curve's tenors across",
                header.Line.Number
            );
        }
        var (curve, instrument, unit) = (caption.Index, caption.Instrument, caption.Unit);
        if (curve is null && !header.Has("index"))
            source.Fault(null, null, "does not say which curve it is; pass --index");
        if (instrument is null && !header.Has("instrument"))
        {
            source.Fault(
                null,
                null,
                "does not say what its quotes are; pass --instrument zero, swap, ois, deposit or discount"
            );
        }
        var bare = rows.Where(HoldsRates)
            .SelectMany(row => grid.Axis.Select(i => source.Notation.Number(row.Line[i], Unit.Decimal)))
            .OfType<double>();
        if (unit is null && !bare.All(Decimals.Contains))
        {
            source.Fault(
                null,
                null,
                "does not name the unit of its rates, which are not plausible as decimals; pass --unit pct or bp"
            );
        }
        if (source.Import.Faults.Count > faults)
            return;

        foreach (var (line, date, _) in rows)
        {
            var cells = new RowCells(source, header, line);
            var name = cells.KnownName("index", curve);
            if (
                (
                    cells
                        .Require("instrument", unless: instrument is not null)
                        .Choice<CurveInstrumentType>("instrument")
                    ?? instrument
                )
                is not { } type
            )
            {
                continue;
            }
            if (type is CurveInstrumentType.Fra or >= CurveInstrumentType.Future1M)
            {
                throw new UnreadableException(
                    "an FRA, a future or a basis swap needs more than a tenor, which only the layout of "
                        + "curves can give",
                    line.Number
                );
            }
            var isFactor = type == CurveInstrumentType.Discount;
            summary.Reading = header.Has("instrument") ? null : $"{type.Name()} quotes";
            var (what, bounds) = isFactor
                ? ("a discount factor", InputLimits.DiscountFactor)
                : ("a rate", InputLimits.Rate);
            var cellUnit = isFactor ? Unit.Decimal : unit ?? Unit.Decimal;
            for (var i = 0; i < tenors.Length; i++)
            {
                if (
                    GridCell.Read(source, header, line, grid.Axis[i], cellUnit) is not { } cell
                    || !cell.IsPlausible(source, what, bounds)
                )
                {
                    continue;
                }

                double? rate = isFactor ? null : cell.Value;
                double? factor = isFactor ? cell.Value : null;
                source.Add(
                    new CurveQuote(date!.Value, name, type, new CurveTerm(null, tenors[i], null), rate, factor),
                    line.Number
                );
            }
        }

        bool HoldsRates(GridRow row)
        {
            var own = new RowCells(source, header, row.Line).Choice<CurveInstrumentType>("instrument");
            return (own ?? instrument) != CurveInstrumentType.Discount;
        }
    }
}
