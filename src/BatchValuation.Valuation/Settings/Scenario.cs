using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Settings;

/// <summary>A named shock to the quotes, after which everything is bootstrapped, calibrated and priced again.</summary>
/// <param name="Rates">Shifts by years, linear between them and flat beyond.</param>
/// <param name="Curves">The curves it moves; null for all.</param>
/// <param name="VolShift">In normal vol, added after the scale.</param>
internal sealed record Scenario(
    string Name,
    (double Years, double Shift)[] Rates,
    string[]? Curves,
    double VolScale,
    double VolShift
)
{
    public static Scenario Read(string name, SettingsNode node, IEnumerable<string> curveNames)
    {
        var rates = node["RatesBp"];
        (double, double)[] shifts = rates.IsSection
            ? [.. rates.Entries().Select(ReadPoint).Order()]
            : [(0, (rates.Number(-2000, 2000) ?? 0) / 1e4)];
        if (shifts.Length == 0 || shifts.DistinctBy(s => s.Item1).Count() < shifts.Length)
            rates.Fault("needs a shift for at least one tenor, and only one for each");

        var known = curveNames.ToDictionary(curve => curve);
        string[] curves = [.. node["Curves"].Items().Select(item => item.OneOf(known)).OfType<string>()];
        if (!rates.Exists && !node["VolScale"].Exists && !node["VolBp"].Exists)
            node.Fault("needs RatesBp, VolBp or VolScale");
        return new Scenario(
            name,
            shifts,
            node["Curves"].Exists ? curves : null,
            node["VolScale"].Number(0.01, 100) ?? 1,
            (node["VolBp"].Number(-500, 500) ?? 0) / 1e4
        );

        static (double, double) ReadPoint((string Tenor, SettingsNode Shift) point)
        {
            if (!Tenor.TryParse(point.Tenor, out var tenor))
                point.Shift.Fault("is not a tenor such as 2Y");
            return (tenor.Years, (point.Shift.Required().Number(-2000, 2000) ?? 0) / 1e4);
        }
    }
}
