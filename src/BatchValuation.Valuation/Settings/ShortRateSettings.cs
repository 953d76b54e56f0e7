using BatchValuation.Analytics.Engines.ShortRate;
using BatchValuation.Analytics.Engines.ShortRate.Methods;

namespace BatchValuation.Valuation.Settings;

/// <summary>
/// Reads a short-rate engine. Only the keys of its own model and method are read, so any other is refused.
/// </summary>
internal static class ShortRateSettings
{
    private enum Method
    {
        Jamshidian,
        Tree,
        Pde,
        MonteCarlo,
    }

    private enum Volatility
    {
        Piecewise,
        Constant,
    }

    public static ShortRateEngine Read(ModelKind kind, SettingsNode node) =>
        new(ReadParameters(kind, node), ReadMethod(node));

    private static ShortRateParameters ReadParameters(ModelKind kind, SettingsNode node)
    {
        var (isHullWhite, isCir) = (kind == ModelKind.HullWhite, kind == ModelKind.Cir);
        var given = new ShortRateParameters(
            kind,
            node["MeanReversion"].Decimal(isHullWhite ? -0.5 : 0, 3),
            node["Sigma"].Decimal(0, isCir ? 1 : 0.2)
        );
        given = given with { ToleranceBp = node["ToleranceBp"].Number(0, 10_000) ?? given.ToleranceBp };
        if (!isHullWhite)
        {
            var lowest = isCir ? 0 : -0.5;
            return given with
            {
                LongTermMean = node["LongTermMean"].Decimal(lowest, 1),
                InitialRate = node["InitialRate"].Decimal(lowest, 1),
            };
        }

        var volatility = node["Volatility"].Choice<Volatility>();
        if (volatility == Volatility.Piecewise && node["Sigma"].Exists)
            node["Volatility"].Fault("a piecewise volatility is calibrated, so leave Sigma out");
        return given with { IsPiecewise = volatility != Volatility.Constant };
    }

    private static IShortRateMethod ReadMethod(SettingsNode node)
    {
        var method = node["Method"].Choice<Method>();
        if (method is null && node["Method"].Exists)
            node.Abandon();
        return method switch
        {
            Method.Jamshidian => new Jamshidian(),
            Method.Tree => new Tree(node["Steps"].Integer(10, 100_000) ?? Tree.DefaultSteps),
            Method.MonteCarlo => new MonteCarlo(
                node["Scheme"].Choice<Scheme>() ?? Scheme.Exact,
                node["Paths"].Integer(1000, 100_000_000) ?? MonteCarlo.DefaultPaths,
                node["Steps"].Integer(2, 100_000)
            ),
            _ => new Pde(
                node["Nodes"].Integer(24, 10_000) ?? Pde.DefaultNodes,
                node["Steps"].Integer(1, 1000) ?? Pde.DefaultSteps
            ),
        };
    }
}
