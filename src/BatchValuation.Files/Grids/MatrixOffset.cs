using System.Text.RegularExpressions;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Grids;

/// <summary>
/// The strike offset of a matrix, from its title, its sheet's name, the flag or its file's name, in that order.
/// </summary>
internal static partial class MatrixOffset
{
    /// <summary>Zero if no offset is named: a plain matrix is at the money.</summary>
    /// <exception cref="UnreadableException">A title or name may hold an offset, but is ambiguous.</exception>
    public static double Of(SheetContext source, Caption caption)
    {
        var found = caption
            .Texts.Select(text => In(text, source.Options.Offset, siblings: null))
            .FirstOrDefault(offset => offset is not null);
        var file = source.Sheet.File;
        var offset = found
            ?? source.Options.Offset
            ?? In(Path.GetFileNameWithoutExtension(file).Replace('_', ' '), null, file)
            ?? 0;
        return InputLimits.Offset.Contains(offset)
            ? VolLayout.RoundStrike(offset)!.Value
            : throw Unclear($"{1e4 * offset:0.#}bp");
    }

    /// <param name="siblings">
    /// The matrix's file. The hyphen in vols-25bp is a minus sign if vols+25bp is in the same folder.
    /// </param>
    private static double? In(string name, double? flag, string? siblings)
    {
        if (name.Contains("shift", StringComparison.OrdinalIgnoreCase))
            name = ShiftInName().Replace(name, " ");
        name = DateInName().Replace(name, " ");
        if (OffsetInName().Match(name) is not { Success: true, Groups: var parts } match)
        {
            return flag is null && BareOffset().Match(name) is { Success: true } bare
                ? throw Unclear(bare.Value.Trim())
                : null;
        }

        var isMinus = parts["sign"].Value is ['-' or '−' or 'm' or 'M', ..];
        var hyphenMayBeNoMinus = parts["joined"].Success && !HasPlusSibling(siblings, match.Value);
        if (hyphenMayBeNoMinus)
            return flag ?? throw Unclear(match.Value);

        var unit = parts["unit"].Value == "%" ? Unit.Pct : Unit.Bp;
        var size = Numbers.Parse(parts["n"].Value, unit);
        var mayBePercent = !parts["unit"].Success && size is > 0 and < 0.0005;
        if (mayBePercent)
            return flag ?? throw Unclear(match.Value);

        return isMinus ? -size : size;
    }

    private static bool HasPlusSibling(string? file, string minusOffset)
    {
        if (file is null)
            return false;

        var sibling = Path.GetFileName(file).Replace(minusOffset, "+" + minusOffset[1..], StringComparison.Ordinal);
        return File.Exists(Path.Combine(Path.GetDirectoryName(file) ?? "", sibling));
    }

    private static UnreadableException Unclear(string text) =>
        new(
            $"{ImportFaults.Quote(text)} in its title or name may be a strike offset; "
                + "pass --offset, such as --offset=-25bp, or --offset 0 for ATM"
        );

    [GeneratedRegex(@"(19|20)\d\d([-. /]?\d\d){0,2}|\d\d?[-./]\w{1,3}[-./](\d{4}|\d\d)", RegexOptions.IgnoreCase)]
    private static partial Regex DateInName();

    [GeneratedRegex(
        @"shift(ed)?( by| of)?[\s:=(-]*[\d.,]+\s*(%|bps?)?|[\d.,]+\s*(%|bps?)[\s-]*shift",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ShiftInName();

    [GeneratedRegex(
        """
            (?: (?<=atmf?\s*)(?<sign>[-+−])\s* | (?<sign>[+−]) | (?<![a-z0-9])(?<sign>-|minus[\s-]?|plus[\s-]?|m|p) )
                (?<n>\d+(?:[.,]\d+)?) (?:\s*(?<unit>bps?|%)|(?![a-z0-9.,]))
            | (?<joined>(?<sign>-)) (?<n>\d+(?:[.,]\d+)?) \s*(?<unit>bps?)
            | (?<![a-z0-9.,]) (?<n>\d+(?:[.,]\d+)?) \s*(?<unit>bps?)
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex OffsetInName();

    [GeneratedRegex(@"(?<![a-z0-9.])(25|50|75|[1-4][05]0)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex BareOffset();
}
