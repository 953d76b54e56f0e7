using BatchValuation.Analytics.Engines.Lmm;

namespace BatchValuation.Valuation.Settings;

/// <summary>Reads an <c>lmm</c> engine. Only the keys that it will use are read, so any other is refused.</summary>
internal static class MarketModelSettings
{
    private enum Method
    {
        Rebonato,
        MonteCarlo,
    }

    private enum Calibration
    {
        Market,
        Coterminal,
    }

    public static LmmEngine Read(SettingsNode node)
    {
        var usual = new LmmSettings();
        var settings = new LmmSettings
        {
            Factors = node["Factors"].Integer(1, 10) ?? usual.Factors,
            Shift = node["Shift"].Decimal(0, 0.5) ?? usual.Shift,
            SimulatesEuropeans = node["Method"].Choice<Method>() == Method.MonteCarlo,
            Paths = node["Paths"].Integer(1000, 100_000_000) ?? usual.Paths,
            Steps = node["Steps"].Integer(2, 1000) ?? usual.Steps,
            FitsCoterminals = node["Calibration"].Choice<Calibration>() == Calibration.Coterminal,
            MeanReversion = node["MeanReversion"].Decimal(-0.5, 3),
            ToleranceBp = node["ToleranceBp"].Number(0, 10_000) ?? usual.ToleranceBp,
        };
        if (settings is { MeanReversion: not null, FitsCoterminals: false })
        {
            node["MeanReversion"]
                .Fault("shapes a fit to co-terminals only, so set Calibration to coterminal or leave it out");
        }
        return new LmmEngine(
            settings with
            {
                FixedShape =
                [
                    .. LmmSettings.Shape.Select(
                        (p, i) => i < settings.ShapeCount ? node[p.Key].Number(p.Lowest, p.Highest) : null
                    ),
                ],
            }
        );
    }
}
