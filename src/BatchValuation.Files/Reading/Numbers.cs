using System.Globalization;

namespace BatchValuation.Files.Reading;

/// <summary>Numbers with units.</summary>
internal static class Numbers
{
    /// <summary>Takes a unit off the end of a cell.</summary>
    public static Unit? SplitUnit(ref string text)
    {
        foreach (var (suffix, unit) in (ReadOnlySpan<(string, Unit)>)[("%", Unit.Pct), ("bp", Unit.Bp), ("bps", Unit.Bp)])
        {
            if (text.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
            {
                text = text[..^suffix.Length].TrimEnd();
                return unit;
            }
        }

        return null;
    }

    /// <summary>The value as a decimal. The point is moved in the text, so that 47.1 bp and 0.00471 are the same double.</summary>
    public static double? Parse(string text, Unit unit)
    {
        var places = unit switch { Unit.Decimal => 0, Unit.Pct => 2, _ => 4 };
        var exponent = 0;
        if (text.AsSpan().IndexOfAny('e', 'E') is >= 0 and var at)
        {
            if (!short.TryParse(text.AsSpan(at + 1), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var given))
                return null;
            (text, exponent) = (text[..at], given);
        }

        if (!double.TryParse($"{text}e{exponent - places}", NumberStyles.Float, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value))
            return null;
        return (unit == Unit.BpDay ? value * Math.Sqrt(252) : value) + 0.0;
    }
}
