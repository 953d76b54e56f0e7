using System.Globalization;
using System.Text.RegularExpressions;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Files.Parsing;

/// <summary>Tenors as screens print them: <c>6 Mo</c>, <c>10Yr</c>, <c>1.5Y</c>, <c>P3M</c>, <c>1M Opt</c>.</summary>
internal static partial class Tenors
{
    /// <summary>A plain number of years, if it comes to whole months or weeks. Above 50 it is likelier months.</summary>
    public static Tenor? InYears(string text)
    {
        if (
            !double.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var years
            ) || years is not (> 0.015 and <= 50)
        )
        {
            return null;
        }

        var (months, weeks) = ((int)Math.Round(12 * years), (int)Math.Round(52 * years));
        if (months > 0 && Math.Abs((12 * years) - months) < 0.05)
            return Tenor.FromMonths(months);
        return weeks < 4 && Math.Abs((52 * years) - weeks) < 0.1 ? Tenor.FromDays(7 * weeks) : null;
    }

    public static Tenor? Parse(string text)
    {
        if (Tenor.TryParse(text, out var tenor))
            return tenor == default ? null : tenor;
        if (text.Length > 30 || TenorInWords().Match(text) is not { Success: true, Groups: var parts })
            return null;
        var (count, unit) = (decimal.Parse(parts[1].Value.Replace(',', '.')), char.ToUpperInvariant(parts[2].Value[0]));
        (count, unit) = unit == 'Y' ? (12 * count, 'M') : (count, unit);
        return decimal.IsInteger(count) && Tenor.TryParse($"{count:0}{unit}", out tenor) && tenor != default
            ? tenor
            : null;
    }

    /// <summary>
    /// Reads <c>10Y x 5Y</c>, <c>1y2y</c> or <c>3Mo X 5Yr</c>. <c>1Y6M</c> is one tenor, and no pair.
    /// </summary>
    public static (Tenor First, Tenor Second)? Pair(string text) =>
        text.Length <= 60
        && Parse(text) is null
        && TenorPair().Match(text) is { Success: true, Groups: var parts }
        && Parse(parts["first"].Value) is { } first
        && Parse(parts["second"].Value) is { } second
            ? (first, second)
            : null;

    [GeneratedRegex(
        @"^P?([0-9]{1,4}(?:[.,][0-9]{1,2})?)[\s-]*(d|days?|w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?)\.?(?:\s+(?:opt|option|expiry|swap|tenor|cap))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TenorInWords();

    [GeneratedRegex(
        @"^(?:(?<first>.+?)\s*(?:[x×*/_-]|into)\s*(?<second>[0-9].*)|(?<first>[0-9]+\s*[a-z]+)\s*(?<second>[0-9].*))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TenorPair();
}
