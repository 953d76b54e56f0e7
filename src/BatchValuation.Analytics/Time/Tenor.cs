using System.Globalization;

namespace BatchValuation.Analytics.Time;

/// <summary>A length of calendar time in whole months or whole days. 12M equals 1Y, and 7D equals 1W.</summary>
public readonly record struct Tenor : IComparable<Tenor>
{
    private const int MostMonths = 1200;
    private const int MostDays = 36500;

    private Tenor(int months, int days) => (Months, Days) = (months, days);

    /// <summary>Zero for a tenor in days or weeks.</summary>
    public int Months { get; }

    /// <summary>Zero for a tenor in months or years.</summary>
    public int Days { get; }

    /// <summary>The nominal length, for ordering and for a cube's tenor axis. It is not a day count.</summary>
    public double Years => (Months / 12.0) + (Days / 365.0);

    public static Tenor FromMonths(int months)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(months);
        return new Tenor(months, 0);
    }

    internal static Tenor FromDays(int days) => new(0, days);

    /// <summary>Reads 2D, 1W, 18M, 10Y or 1Y6M, in any letter case, up to 100 years.</summary>
    public static Tenor Parse(string text) =>
        TryParse(text, out var tenor)
            ? tenor
            : throw new FormatException($"'{text}' is not a tenor such as 1W, 6M or 10Y");

    /// <inheritdoc cref="Parse"/>
    public static bool TryParse(ReadOnlySpan<char> text, out Tenor tenor)
    {
        tenor = default;
        text = text.Trim();
        var (months, days, lastUnit) = (0, 0, -1);
        while (!text.IsEmpty)
        {
            var digits = text.IndexOfAnyExceptInRange('0', '9');
            if (digits is < 1 or > 5)
                return false;
            var count = int.Parse(text[..digits], CultureInfo.InvariantCulture);
            var unit = "YMWD".IndexOf(char.ToUpperInvariant(text[digits]), StringComparison.Ordinal);
            if (unit <= lastUnit)
                return false;
            months += unit switch
            {
                0 => 12 * count,
                1 => count,
                _ => 0,
            };
            days += unit switch
            {
                2 => 7 * count,
                3 => count,
                _ => 0,
            };
            lastUnit = unit;
            text = text[(digits + 1)..];
        }

        if (lastUnit < 0 || (months > 0 && days > 0) || months > MostMonths || days > MostDays)
            return false;
        tenor = new Tenor(months, days);
        return true;
    }

    /// <summary>
    /// The unadjusted date. A day that the month lacks becomes its last; there is no end-of-month rule.
    /// </summary>
    public DateOnly After(DateOnly date) => date.AddMonths(Months).AddDays(Days);

    public int CompareTo(Tenor other) => (Years, Months).CompareTo((other.Years, other.Months));

    public override string ToString() =>
        (Months, Days) switch
        {
            (0, 0) => "0D",
            (0, _) => Days % 7 == 0 ? $"{Days / 7}W" : $"{Days}D",
            _ => Months % 12 == 0 ? $"{Months / 12}Y" : $"{Months}M",
        };

    public static bool operator <(Tenor left, Tenor right) => left.CompareTo(right) < 0;

    public static bool operator >(Tenor left, Tenor right) => left.CompareTo(right) > 0;

    public static bool operator <=(Tenor left, Tenor right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Tenor left, Tenor right) => left.CompareTo(right) >= 0;
}
