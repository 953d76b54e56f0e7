using System.Text.RegularExpressions;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Grids;

/// <summary>Reads a matrix, a smile grid or a cap grid.</summary>
/// <param name="first">The caption of the sheet's first table, which supplies defaults for later tables.</param>
internal sealed partial class VolGrid(
    SheetContext source,
    Grid grid,
    List<GridRow> rows,
    Caption caption,
    Caption? first
)
{
    private readonly Header _header = grid.Header;
    private readonly Caption _measure = caption.NamesUnitOrVolType ? caption : first ?? caption;
    private readonly List<Wing> _wings = [];

    public void Read()
    {
        var kind = source.Options.As ?? TitledKind();
        var tenors =
            rows[0].Labels.Length == 1
                ? grid.TenorsAcross(bareYears: kind == InputKind.SwaptionVols && MayBeSwapTenors())
                : null;
        var isCap = tenors is null && rows[0].Labels.Length == 1;
        CheckShape(kind, isCap, tenors is not null);

        var layout = tenors is null ? "smile grid" : "matrix";
        var summary = isCap ? grid.Begin(InputKind.CapVols, "cap grid") : grid.Begin(InputKind.SwaptionVols, layout);
        var strikes = tenors is null ? StrikeAxis.Read(source, grid, caption, isCap) : null;
        if (isCap && strikes!.Style == StrikeStyle.Offsets)
        {
            throw new UnreadableException(
                "cap vols need absolute strikes, and a swaption's smile needs both expiry and tenor on each row",
                _header.Line.Number
            );
        }
        var offset = tenors is null || _header.Has("offset") ? 0 : MatrixOffset.Of(source, caption);
        if (StatedTerms(strikes) is not { } given)
            return;

        var isTransposed = !isCap && IsTransposed(tenors);
        if (tenors is not null)
            summary.Reading = MatrixReading(isTransposed, offset);
        else
            summary.Reading = !isCap && strikes!.Style == StrikeStyle.Absolute ? "absolute strikes" : null;
        foreach (var row in rows)
            ReadRow(row, given, tenors, strikes, isTransposed, offset);
        source.Import.SmileWings.Add(source, summary, _wings, caption.Smile ?? first?.Smile);
    }

    // Column titles such as 2.5 or 3.00 are strikes, not swap tenors in years.
    private bool MayBeSwapTenors() =>
        source.Options.Strikes is null
        && !caption.Mentions(@"\bstrikes\b")
        && !grid.Axis.Any(i => LikeAStrike().IsMatch(_header.Line[i]));

    private InputKind? TitledKind()
    {
        if (caption.Mentions("swaption"))
            return InputKind.SwaptionVols;

        return caption.Mentions(@"\b(caps?|floors?|capfloors?)\b") ? InputKind.CapVols : null;
    }

    private string MatrixReading(bool isTransposed, double offset)
    {
        var direction = isTransposed ? "expiries across" : "expiries down";
        if (_header.Has("offset"))
            return direction;

        return offset == 0 ? $"{direction}, ATM" : $"{direction}, ATM {1e4 * offset:+0.##;-0.##} bp";
    }

    private void CheckShape(InputKind? kind, bool isCap, bool isMatrix)
    {
        var namesOtherFigures = caption.Mentions(
            @"\b(premiums?|premia|prices?|caplets?|forward (swap )?rates?|forwards|atm strikes)\b"
        );
        var namesCapletVols = caption.Mentions(@"\b(caplet|optionlet) vol");
        if ((namesOtherFigures && !caption.Mentions(@"\bvol")) || namesCapletVols)
            throw Unreadable("its title says that it holds something else than swaption vols or flat cap vols");

        var tenorsPerQuote = rows[0].Labels.Length + (grid.TenorsAcross(bareYears: false) is null ? 0 : 1);
        if (tenorsPerQuote > 2)
            throw Unreadable("its rows have too many tenors");
        if (isCap && kind == InputKind.SwaptionVols)
        {
            throw Unreadable(
                "a swaption's smile needs both expiry and tenor on each row; --tenor gives the swap tenor of all rows"
            );
        }

        if (isMatrix && kind == InputKind.CapVols && caption.Mentions(@"\bcap"))
            throw Unreadable("a cap grid needs strikes across, not tenors");

        var columnsMayBeYears = grid.TenorsAcross(bareYears: true) is not null;
        if (isCap && kind != InputKind.CapVols && source.Options.Strikes is null && columnsMayBeYears)
            throw Unreadable("its columns may be years or strikes; pass --as swaption-vols or cap-vols");
    }

    private UnreadableException Unreadable(string cause) => new(cause, _header.Line.Number);

    // The date, index, unit, vol type and shift, from the titles, the values and the flags. Null, with faults, if any
    // is unknown.
    private ImportOptions? StatedTerms(StrikeAxis? strikes)
    {
        var (unit, type) = (_measure.Unit, _measure.VolType);
        var columns =
            strikes is not null && Array.IndexOf(strikes.Values, null) is >= 0 and var atm
                ? [grid.Axis[atm]]
                : grid.Axis;
        var bare = ValuesWithoutUnit(columns) is { Count: > 0 } few ? few : ValuesWithoutUnit(grid.Axis);

        // Only normal vols are quoted in basis points.
        if (unit is Unit.Bp or Unit.BpDay || (bare.Count == 0 && HasCellInBp()))
            type ??= VolType.Normal;
        var evident = _header.Has("vol_type")
            ? new RowCells(source, _header, rows[0].Line).Choice<VolType>("vol_type")
            : type;
        unit ??= UnitOfFigures(evident, bare);
        if (
            unit is { } read
            && read != source.Options.Unit
            && evident is { } basis
            && bare.Count > 0
            && caption.Smile != SmileStyle.Spreads
            && !IsPlausibleVol(basis, read, bare[^1])
        )
        {
            throw Unreadable(
                $"its title's unit, {read.Name()}, gives {basis.Name()} vols that no market has; "
                    + $"{(source.Options.Unit is null ? "pass --unit" : "mend the title")}"
            );
        }

        var given = source.Options with
        {
            Date = rows[0].Date ?? TitledDate(),
            Index = caption.Index ?? first?.Index,
            Unit = unit,
            VolType = type,
            Shift = caption.Shift ?? first?.Shift,
        };

        (bool Open, string Cause)[] checks =
        [
            (given.Date is null, "does not say its date; pass --date"),
            (given.Index is null && !_header.Has("index"), "does not say its index; pass --index"),
            (
                type is null && !_header.Has("vol_type"),
                "does not say which type of vol it holds; pass --vol-type normal, lognormal or shifted-lognormal"
            ),
            (
                unit is null,
                $"the unit of vols from {bare.FirstOrDefault()} to {bare.LastOrDefault()} cannot be told; "
                    + "pass --unit bp, bp-day, pct or decimal"
            ),
            (
                type == VolType.ShiftedLognormal && given.Shift is null && !_header.Has("shift"),
                "does not say its shift; pass --shift, such as --shift 3%"
            ),
        ];
        foreach (var (_, cause) in checks.Where(check => check.Open))
            source.Fault(null, null, cause);
        return checks.Any(check => check.Open) ? null : given;
    }

    // A table's own title comes before that of the sheet's first table, and both before the flag.
    private DateOnly? TitledDate()
    {
        var own = caption.Date;
        var isFromOwnTitle = own is not null && own != source.Options.Date;
        return isFromOwnTitle || first is null ? own : first.Date;
    }

    private static bool IsPlausibleVol(VolType type, Unit unit, double largest) =>
        type == VolType.Normal
        || (unit is not (Unit.Bp or Unit.BpDay) && largest >= (unit == Unit.Pct ? 2 : 0.02))
        || largest > 200;

    private bool HasCellInBp() =>
        rows.Exists(row => grid.Axis.Any(i => row.Line[i].Contains("bp", StringComparison.OrdinalIgnoreCase)));

    private Unit? UnitOfFigures(VolType? type, List<double> atTheMoney)
    {
        if (atTheMoney.Count == 0)
            return Unit.Decimal;

        // The wings may be spreads, so they can show only that the figures are large.
        return InferUnit(type, atTheMoney)
            ?? (InferUnit(type, ValuesWithoutUnit(grid.Axis)) is Unit.Bp ? Unit.Bp : null);
    }

    private List<double> ValuesWithoutUnit(int[] columns) =>
        [
            .. rows.SelectMany(row => columns.Select(i => source.Notation.Number(row.Line[i], Unit.Decimal)))
                .OfType<double>()
                .Where(value => value != 0)
                .Order(),
        ];

    // Infers a unit only if every other one gives implausible vols: 20 bp a day is over 300 bp a year.
    private static Unit? InferUnit(VolType? type, List<double> sorted) =>
        (type, sorted[sorted.Count / 2]) switch
        {
            (null, _) => null,
            (VolType.Normal, >= 20) => Unit.Bp,
            (VolType.Normal, _) => sorted[^1] < 0.03 ? Unit.Decimal : null,
            (_, >= 8 and < 500) => Unit.Pct,
            (_, >= 0.03 and < 2) => Unit.Decimal,
            _ => null,
        };

    // Whether the tenor comes before the expiry. Terms under a year are common for expiries, and rare for swaps.
    private bool IsTransposed(Tenor[]? across)
    {
        var (expiry, tenor) = (ExpiryWord().Match(grid.Corner), TenorWord().Match(grid.Corner));
        if (expiry.Success && tenor.Success)
            return tenor.Index < expiry.Index;
        var hasMonthsDown = rows.Exists(row => row.Labels[0].Years < 1);
        if (across is null)
        {
            var cornerStartsWithTenor =
                tenor is { Success: true, Index: 0 } && grid.Corner.Contains(" x ", StringComparison.OrdinalIgnoreCase);
            return cornerStartsWithTenor && !hasMonthsDown;
        }

        var monthsAcross = across.Count(t => t.Years < 1);
        var monthsOnOneSide = hasMonthsDown != monthsAcross > 0;
        var cornerOutweighsMonths = expiry.Success && monthsAcross < 3;
        if (monthsOnOneSide && !cornerOutweighsMonths)
            return monthsAcross > 0;
        if (tenor.Success)
        {
            throw Unreadable(
                "its corner does not tell whether expiries run down or across; "
                    + "write Expiry\\Tenor or Tenor\\Expiry there"
            );
        }

        return false;
    }

    private void ReadRow(
        GridRow row,
        ImportOptions given,
        Tenor[]? tenors,
        StrikeAxis? strikes,
        bool isTransposed,
        double matrixOffset
    )
    {
        var (cells, date) = (new RowCells(source, _header, row.Line), row.Date ?? given.Date!.Value);
        if (
            (cells.Require("vol_type", unless: given.VolType is not null).Choice<VolType>("vol_type") ?? given.VolType)
            is not { } type
        )
        {
            return;
        }
        var index = cells.KnownName("index", given.Index);
        var shift = VolLayout.ReadShift(cells, type, given.Shift);
        var (what, bounds) = InputLimits.OfVol(type);
        var isCap = strikes is not null && row.Labels.Length == 1;

        // A cap's ATM strike comes from the curve, so the printed one is not needed.
        var forward = isCap || Numbers.IsMissing(cells.Text("forward") ?? "") ? null : cells.Rate("forward");
        if (_header.Has("offset") && !"ATM".Equals(cells.Text("offset"), StringComparison.OrdinalIgnoreCase))
        {
            var stated = cells.Require("offset").Decimal("offset", "an offset", InputLimits.Offset);
            matrixOffset = VolLayout.RoundStrike(stated) ?? 0;
        }
        for (var i = 0; i < grid.Axis.Length; i++)
        {
            if (GridCell.Read(source, _header, row.Line, grid.Axis[i], given.Unit!.Value) is not { } cell)
                continue;
            var (down, across) = (row.Labels[0], tenors?[i] ?? row.Labels[^1]);
            var (expiry, tenor) = isTransposed ? (across, down) : (down, across);
            var strike = strikes?.Style == StrikeStyle.Absolute ? strikes.Values[i] : null;
            var columnOffset = strikes is null ? matrixOffset : strikes.Values[i] ?? 0;
            var offset = strike is null ? columnOffset : (double?)null;
            InputRow quote = isCap
                ? new CapVol(date, index, down, strike, type, cell.Value, shift)
                : new SwaptionVol(date, index, expiry, tenor, offset, strike, type, cell.Value, shift, forward);
            if (quote is SwaptionVol { Offset: not (null or 0) } wing)
            {
                _wings.Add(new Wing(wing, cell));
                continue;
            }

            var isZeroAtmSpread = strikes?.Style == StrikeStyle.Offsets && cell.Value == 0 && IsAllZero(grid.Axis[i]);
            if (!isZeroAtmSpread && cell.IsPlausible(source, what, bounds))
                source.Add(quote, cell.Line);
        }
    }

    // A grid of spreads may have an ATM column of zeros.
    private bool IsAllZero(int column) => rows.TrueForAll(row => !row.Line[column].Any(c => c is >= '1' and <= '9'));

    [GeneratedRegex(@"expir|\bexp\b|\bopt", RegexOptions.IgnoreCase)]
    private static partial Regex ExpiryWord();

    [GeneratedRegex(@"(?<!option )tenor|\bswap\b|underlying|\btail", RegexOptions.IgnoreCase)]
    private static partial Regex TenorWord();

    [GeneratedRegex(@"^([2-9]|\d\d)[.,]([1-9]|\d\d)")]
    private static partial Regex LikeAStrike();
}
