using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.LocalVol;
using BatchValuation.Analytics.Engines.SabrSimulation;
using BatchValuation.Analytics.Engines.ShortRate;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Settings;

/// <summary>An engine under the name that routing, trades and results know it by.</summary>
internal sealed record NamedEngine(string Name, IEngine Engine);

/// <summary>Reads one member of <c>Engines</c>. Each model reads its own keys, so any other is refused.</summary>
internal static class EngineSettings
{
    private static readonly Dictionary<string, Func<SettingsNode, IEngine>> Models = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["discounting"] = _ => new DiscountingEngine(),
        ["bachelier"] = node => ImpliedVol(node["Vol"], VolBasis.Normal, highest: 0.1),
        ["black"] = node =>
            ImpliedVol(node["Vol"], VolBasis.Lognormal(node["Shift"].Decimal(0, 0.5) ?? 0), highest: 10),
        ["sabr"] = Sabr,
        ["vasicek"] = node => ShortRateSettings.Read(ModelKind.Vasicek, node),
        ["hull-white"] = node => ShortRateSettings.Read(ModelKind.HullWhite, node),
        ["cir"] = node => ShortRateSettings.Read(ModelKind.Cir, node),
        ["lmm"] = MarketModelSettings.Read,
        ["local-vol"] = _ => new LocalVolEngine(),
    };

    private enum VolChoice
    {
        Atm,
        Quotes,
    }

    private enum SabrPricing
    {
        Formula,
        Pde,
        MonteCarlo,
    }

    public static NamedEngine Read(string name, SettingsNode node)
    {
        if (node["Model"].Required().OneOf(Models) is { } read)
            return new NamedEngine(name, read(node));
        node.Abandon();
        return new NamedEngine(name, new DiscountingEngine());
    }

    private static IEngine Sabr(SettingsNode node) =>
        node["Method"].Choice<SabrPricing>() switch
        {
            SabrPricing.Pde => new VanillaEngine(
                new VolSource.SabrSmile(
                    new PdeGrid(
                        node["Nodes"].Integer(40, 20_000) ?? PdeGrid.Default.Nodes,
                        node["Steps"].Integer(10, 10_000) ?? PdeGrid.Default.Steps
                    )
                )
            ),
            SabrPricing.MonteCarlo => new SabrMonteCarloEngine(
                node["Paths"].Integer(1000, 100_000_000) ?? SabrMonteCarloEngine.DefaultPaths,
                node["Steps"].Integer(2, 100_000) ?? SabrMonteCarloEngine.DefaultSteps
            ),
            _ => new VanillaEngine(new VolSource.SabrSmile(Residuals: node["Residuals"].Flag() ?? false)),
        };

    private static VanillaEngine ImpliedVol(SettingsNode vol, VolBasis basis, double highest)
    {
        if (!vol.IsText)
            return new VanillaEngine(new VolSource.Constant(new Vol(basis, vol.Required().Decimal(0, highest) ?? 0)));
        return new VanillaEngine(
            vol.Choice<VolChoice>() == VolChoice.Atm ? new VolSource.Atm(basis) : new VolSource.Quotes(basis)
        );
    }
}
