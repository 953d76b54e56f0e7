using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Parsing;

/// <summary>Numbers as people write them.</summary>
internal static partial class Numbers
{
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("0123456789.");
    private static readonly HashSet<string> Missing = new(
        ["", "N/A", "#N/A", "#N/A N/A", "NA", "N.A.", "NaN", "null", "-", "--", "–", "—"],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsMissing(string text) => Missing.Contains(text);

    /// <summary>A flag's value, such as 3%, -25bp or 0.03; null if it is none, or out of bounds.</summary>
    public static double? Within(string text, Bounds bounds)
    {
        var unit = SplitUnit(ref text) ?? Unit.Decimal;
        return Parse(text, unit) is { } value && bounds.Contains(value) ? value : null;
    }

    /// <summary>Takes a unit off a cell.</summary>
    public static Unit? SplitUnit(ref string text)
    {
        if (text is [.., >= '0' and <= '9'])
            return null;
        if (text is ['(', .. var inner, ')'] && SplitUnit(ref inner) is { } within)
        {
            text = $"({inner})";
            return within;
        }

        foreach (
            var (suffix, unit) in (ReadOnlySpan<(string, Unit)>)[("%", Unit.Pct), ("bp", Unit.Bp), ("bps", Unit.Bp)]
        )
        {
            if (text.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
            {
                text = text[..^suffix.Length].TrimEnd();
                return unit;
            }
        }

        return null;
    }

    /// <summary>True for 1,234 and 1.234, where the mark may separate decimals or thousands.</summary>
    public static bool IsAmbiguous(string text) =>
        text.AsSpan().TrimEnd(")-") is [.., '.' or ',', _, _, _] && OneMark().IsMatch(text);

    /// <summary>The decimal mark, if this cell allows only one.</summary>
    public static DecimalMark? MarkOf(string text)
    {
        SplitUnit(ref text);
        if (
            !text.AsSpan().ContainsAny('.', ',')
            || IsAmbiguous(text)
            || FormattedNumber().Match(text) is not { Success: true } match
        )
        {
            return null;
        }
        return (match.Groups["mark"].Value, match.Groups["group"].Value) is (",", _) or ("", ".")
            ? DecimalMark.Comma
            : DecimalMark.Point;
    }

    /// <summary>With or without a unit.</summary>
    public static bool IsNumber(string text)
    {
        SplitUnit(ref text);
        return Parse(text, Unit.Decimal) is not null;
    }

    /// <summary>
    /// The value as a decimal. The point is moved in the text, so that 47.1 bp and 0.00471 are the same double.
    /// </summary>
    /// <param name="mark">Settles an ambiguous number. Without it, the one mark is the decimal one.</param>
    public static double? Parse(string text, Unit unit, DecimalMark? mark = null)
    {
        var exponent = unit switch
        {
            Unit.Decimal => 0,
            Unit.Pct => -2,
            _ => -4,
        };
        if (mark is not null && IsAmbiguous(text) && text.Contains(mark == DecimalMark.Point ? ',' : '.'))
            text = text.Replace(mark == DecimalMark.Point ? "," : ".", "", StringComparison.Ordinal);
        if (
            text.AsSpan(text.StartsWith('-') ? 1 : 0).ContainsAnyExcept(PlainCharacters)
            || text.AsSpan().Count('.') > 1
        )
        {
            if (FormattedNumber().Match(text) is not { Success: true, Groups: var parts })
                return null;
            var negative = parts["minus"].Success;
            text =
                $"{(negative ? "-" : "")}{string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit))}.{parts["part"].Value}";
            exponent += parts["power"].Success ? int.Parse(parts["power"].Value) : 0;
        }

        if (
            !double.TryParse(
                exponent == 0 ? text : $"{text}e{exponent}",
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var value
            ) || !double.IsFinite(value)
        )
        {
            return null;
        }
        return (unit == Unit.BpDay ? value * Math.Sqrt(252) : value) + 0.0;
    }

    [GeneratedRegex(@"^[-+(−–]?\s?[1-9][0-9]{0,2}[.,][0-9]{3}[)-]?$")]
    private static partial Regex OneMark();

    [GeneratedRegex(
        """
            ^(?: (?<minus>[-−–‐‑])\s? | (?<minus>\()(?=.*\)$) | \+ | (?=.*[0-9](?<minus>-)$) )?
            (?: (?<whole>[0-9]*) (?:(?<mark>[.,])(?<part>[0-9]*))?
              | (?<whole>[1-9][0-9]{0,2} (?<group>[.,\s'’]) [0-9]{3} (?:\k<group>[0-9]{3})*) (?:(?!\k<group>)(?<mark>[.,])(?<part>[0-9]*))? )
            (?:[eE](?<power>[-+]?[0-9]{1,3}))?
            (?: (?<=^\(.*)\) | (?<=^[0-9].*)- )?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex FormattedNumber();
}
