using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.ShortRate;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Settings;

/// <summary>An engine under the name that routing, trades and results know it by.</summary>
internal sealed record NamedEngine(string Name, IEngine Engine);

/// <summary>Reads one member of <c>Engines</c>. Each model reads its own keys, so any other is refused.</summary>
internal static class EngineSettings
{
    private static readonly Dictionary<string, Func<SettingsNode, IEngine>> Models = new(StringComparer.OrdinalIgnoreCase)
    {
        ["discounting"] = _ => new DiscountingEngine(),
        ["bachelier"] = node => ImpliedVol(node["Vol"], VolBasis.Normal, highest: 0.1),
        ["black"] = node => ImpliedVol(node["Vol"], VolBasis.Lognormal(node["Shift"].Decimal(0, 0.5) ?? 0), highest: 10),
        ["sabr"] = _ => new VanillaEngine(new VolSource.SabrSmile()),
        ["vasicek"] = node => ShortRateSettings.Read(ModelKind.Vasicek, node),
        ["hull-white"] = node => ShortRateSettings.Read(ModelKind.HullWhite, node),
        ["cir"] = node => ShortRateSettings.Read(ModelKind.Cir, node),
    };

    private enum VolChoice
    {
        Atm,
        Quotes,
    }

    public static NamedEngine Read(string name, SettingsNode node)
    {
        if (node["Model"].Required().OneOf(Models) is { } read)
            return new NamedEngine(name, read(node));
        node.Abandon();
        return new NamedEngine(name, new DiscountingEngine());
    }

    private static VanillaEngine ImpliedVol(SettingsNode vol, VolBasis basis, double highest)
    {
        if (!vol.IsText)
            return new VanillaEngine(new VolSource.Constant(new Vol(basis, vol.Required().Decimal(0, highest) ?? 0)));
        return new VanillaEngine(vol.Choice<VolChoice>() == VolChoice.Atm ? new VolSource.Atm(basis) : new VolSource.Quotes(basis));
    }
}
