using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;

namespace BatchValuation.Files.Formats;

/// <summary>
/// The named fields of another system's trade. A field that is never read makes the trade unsupported, so that no term
/// is dropped silently.
/// </summary>
/// <remarks>
/// A malformed value is a <see cref="FormatException"/>: a fault of the file, which cannot be skipped.
/// </remarks>
internal abstract class ImportedTerms(Notation notation)
{
    protected Notation Notation => notation;

    /// <summary>Null if it is absent or empty. Either way it counts as read.</summary>
    public abstract string? Find(string name);

    public string Text(string name) => Find(name) ?? throw new FormatException($"{name} is missing");

    public void Ignore(params string[] names) => Array.ForEach(names, name => Find(name));

    /// <summary>Accepts a term only with one of the values at which it has no effect.</summary>
    public void AllowOnly(string name, params string[] neutral)
    {
        if (Find(name) is { } text && !neutral.Any(value => Means(text, value)))
            throw new UnsupportedException($"{name} {ImportFaults.Quote(text)}");

        static bool Means(string text, string value)
        {
            var isSameNumber =
                Numbers.Parse(text, Unit.Decimal) is { } number && number == Numbers.Parse(value, Unit.Decimal);
            var isFalseToo = value == "false" && Choices.Flag(text) == false;
            return value.Equals(text, StringComparison.OrdinalIgnoreCase) || isSameNumber || isFalseToo;
        }
    }

    public DateOnly? FindDate(string name) => Find(name) is { } text ? ToDate(name, text) : null;

    public DateOnly Date(string name) => ToDate(name, Text(name));

    public DateOnly ToDate(string name, string text) =>
        notation.Date(text, out var ambiguity)
        ?? throw new FormatException(
            $"{name}: {ambiguity ?? $"{ImportFaults.Quote(text)} is not a date from 1980 to 2199"}"
        );

    public double Amount(string name) => ToAmount(name, Text(name));

    public double ToAmount(string name, string text) =>
        notation.Amount(text, out var ambiguity)
        ?? throw new FormatException($"{name}: {ambiguity ?? $"{ImportFaults.Quote(text)} is not a number"}");

    /// <summary>A required number in decimals, whose decimal mark is not in doubt.</summary>
    public double Number(string name) => ToRate(name, Text(name), Unit.Decimal);

    public double ToRate(string name, string text, Unit unit)
    {
        unit = Numbers.SplitUnit(ref text) ?? unit;
        return notation.Number(text, unit)
            ?? throw new FormatException($"{name}: {ImportFaults.Quote(text)} is not a number");
    }

    public T Choice<T>(string name)
        where T : struct, Enum =>
        Choices.Find<T>(Text(name))
        ?? throw new FormatException($"{name}: {ImportFaults.Quote(Text(name))} is not known");

    public bool? Flag(string name) =>
        Find(name) is { } text
            ? Choices.Flag(text)
                ?? throw new FormatException($"{name}: {ImportFaults.Quote(text)} is not true or false")
            : null;

    public int? Days(string name)
    {
        if (Find(name) is not { } text)
            return null;

        var days = Numbers.Parse(text.TrimEnd('D', 'd'), Unit.Decimal);
        var isShortLag = days is >= -10 and <= 10 && double.IsInteger(days.Value);
        return isShortLag ? (int?)days : throw new UnsupportedException($"{name} {ImportFaults.Quote(text)}");
    }

    /// <summary>Zero for a single period.</summary>
    public Tenor Frequency(string name) =>
        Tenors.Parse(Text(name)) is { Days: >= 7 } days ? days : Tenor.FromMonths(Months(name));

    /// <inheritdoc cref="Frequency"/>
    public int Months(string name) =>
        Header.Normalize(Text(name)) is "term" or "1t" or "0d" ? 0
        : Tenors.Parse(Text(name)) is Tenor { Months: > 0 } tenor ? tenor.Months
        : throw new UnsupportedException($"{name} {ImportFaults.Quote(Text(name))}");
}
