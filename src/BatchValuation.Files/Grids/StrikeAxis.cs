using System.Text.RegularExpressions;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Grids;

/// <summary>The strikes across a grid, as decimals. Null is ATM.</summary>
internal sealed partial record StrikeAxis(double?[] Values, StrikeStyle Style)
{
    public static bool IsStrike(string title) => IsAtm(title) || Numbers.IsNumber(FromAtm().Replace(title, ""));

    /// <exception cref="UnreadableException">Offsets cannot be told from strikes.</exception>
    public static StrikeAxis Read(SheetContext source, Grid grid, Caption caption, bool isCap)
    {
        var (line, titles) = (grid.Header.Line.Number, Array.ConvertAll(grid.Axis, i => grid.Header.Line[i]));
        var cells = Array.ConvertAll(titles, title =>
        {
            var text = FromAtm().Replace(title, "");
            return IsAtm(title) ? default : (Unit: Numbers.SplitUnit(ref text), Text: text);
        });
        var largest = cells
            .Where(c => c is { Unit: null, Text: not null })
            .Select(c => Math.Abs(Numbers.Parse(c.Text, Unit.Decimal) ?? 0))
            .DefaultIfEmpty()
            .Max();
        var namedUnit = cells.Select(c => c.Unit).FirstOrDefault(unit => unit is not null);
        var bare = namedUnit ?? caption.StrikeUnit ?? UnitBySize(largest, isCap);
        var values = Array.ConvertAll(cells, c => c.Text is null ? null : Numbers.Parse(c.Text, c.Unit ?? bare));
        if (Array.FindIndex(values, value => value is { } v && !InputLimits.BareRate.Contains(v)) is >= 0 and var odd)
        {
            throw new UnreadableException(
                $"{ImportFaults.Quote(titles[odd])} is not plausible as a strike or an offset",
                line
            );
        }

        // Receivers to the left of ATM are often printed without their sign.
        var atm = Array.IndexOf(values, null);
        var isMirrored =
            atm > 0 && atm < values.Length - 1 && values[atm - 1] > 0 && values[atm - 1] == values[atm + 1];
        for (var i = 0; isMirrored && i < atm; i++)
            values[i] = -values[i];

        var given = values.OfType<double>().DefaultIfEmpty().ToList();
        var titlesSayOffsets = titles.Any(title => !IsAtm(title) && FromAtm().IsMatch(title));
        var saysOffsets =
            titlesSayOffsets
            || (source.Options.Strikes is null && caption.Mentions(@"\b(offset|moneyness|relative strike)"));
        var style = saysOffsets
            ? StrikeStyle.Offsets
            : source.Options.Strikes ?? InferStyle(given, values, bare == Unit.Bp, isCap);
        return new StrikeAxis(
            Array.ConvertAll(values, VolLayout.RoundStrike),
            style
                ?? throw new UnreadableException(
                    "its strikes may be absolute or offsets from ATM; pass --strikes absolute or offsets",
                    line
                )
        );
    }

    private static Unit UnitBySize(double largest, bool isCap)
    {
        if (largest > (isCap ? 20 : 9.9))
            return Unit.Bp;

        return largest > 0.2 ? Unit.Pct : Unit.Decimal;
    }

    private static StrikeStyle? InferStyle(List<double> given, double?[] values, bool inBp, bool isCap)
    {
        if (given is [0])
            return isCap ? StrikeStyle.Absolute : StrikeStyle.Offsets;

        var atm = Array.IndexOf(values, null);
        var isSymmetric = given.Min() == -given.Max();
        var changesSignAtAtm = atm > 0 && atm < values.Length - 1 && values[atm - 1] * values[atm + 1] < 0;
        var isAroundAtm = given.Min() < 0 && (isSymmetric || changesSignAtAtm);
        if (isCap)
        {
            var mayBeOffsets = isAroundAtm && (inBp || !given.Contains(0));
            return mayBeOffsets ? null : StrikeStyle.Absolute;
        }

        var isPositiveWithoutAtm = given.Min() > 0 && atm < 0;
        if (isAroundAtm || (inBp && !isPositiveWithoutAtm))
            return StrikeStyle.Offsets;

        return !inBp && isPositiveWithoutAtm ? StrikeStyle.Absolute : null;
    }

    private static bool IsAtm(string title) => Header.Normalize(title) is "atm" or "atmf" or "atmvol";

    [GeneratedRegex(@"^ATMF?\s*(?=[-+−–])|(?<=\+)\s+", RegexOptions.IgnoreCase)]
    private static partial Regex FromAtm();
}
