using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Settings;

/// <summary>Reads a market's <c>Sabr</c> section.</summary>
internal static class SmileSettings
{
    public static SabrSettings Read(SettingsNode node) => new(
        node["Formula"].Choice<SabrFormula>() ?? SabrFormula.Normal,
        node["Method"].Choice<SabrMethod>() ?? SabrMethod.PinAtm,
        node["Beta"].Number(0, 1) ?? 0,
        node["Shift"].Decimal(0, 0.5) ?? 0);
}
