using System.Text.Json;
using BatchValuation.Analytics.Bootstrapping;

namespace BatchValuation.Valuation;

/// <summary>
/// Enum values as files, settings, tables and exports spell them: <c>CashParYield</c> is <c>cash-par-yield</c>.
/// </summary>
internal static class EnumNames
{
    public static string Name<T>(this T value)
        where T : struct, Enum => Cache<T>.ByValue[value];

    public static string Spell(Enum value) =>
        value is CurveInstrumentType instrument
            ? instrument.Spelled()
            : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Name);

    /// <summary>Takes any letter case, and a space or an underscore for the hyphen.</summary>
    public static T? Find<T>(string text)
        where T : struct, Enum =>
        Cache<T>.ByName.TryGetValue(text, out var value)
        || Cache<T>.ByName.TryGetValue(text.Replace(' ', '-').Replace('_', '-'), out value)
            ? value
            : null;

    public static T Parse<T>(string text)
        where T : struct, Enum => Find<T>(text) ?? throw new FormatException(NotOneOf(text, All<T>()));

    public static string NotOneOf(string text, IEnumerable<string> choices) =>
        $"'{text}' is not one of {string.Join(", ", choices)}";

    private static class Cache<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>()
            .ToDictionary(value => value, value => Spell(value));

        public static readonly Dictionary<string, T> ByName = ByValue.ToDictionary(
            p => p.Value,
            p => p.Key,
            StringComparer.OrdinalIgnoreCase
        );
    }
}
