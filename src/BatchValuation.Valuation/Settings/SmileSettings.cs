using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Settings;

/// <summary>How beta is regressed from earlier days.</summary>
/// <param name="Days">The window, in calendar days before the valuation date.</param>
/// <param name="FallbackBeta">Used, with a warning, where the window gives no beta.</param>
internal sealed record BackboneSettings(int Days, int FewestDays, double FallbackBeta);

/// <summary>Reads a market's <c>Sabr</c> section.</summary>
internal static class SmileSettings
{
    private enum BetaChoice
    {
        Fit,
        Backbone,
    }

    /// <summary>The formula is the same at all nodes, as the cube interpolates their parameters.</summary>
    public static SabrSettings Read(SettingsNode node)
    {
        var formula = node["Formula"].Choice<SabrFormula>() ?? SabrFormula.Normal;
        return Changes(node, formula)(new SabrSettings(formula, SabrMethod.PinAtm, 0, 0)) with
        {
            Rules = node["Nodes"].Items().ConvertAll(rule => Rule(rule, formula)),
        };
    }

    /// <summary>Null when no node takes its beta from the backbone.</summary>
    public static BackboneSettings? ReadBackbone(SettingsNode node, SabrSettings sabr)
    {
        // A run's fixings reach back further than the longest window, so that every day's curves can be built.
        var backbone = new BackboneSettings(
            node["Days"].Integer(3, 366) ?? 90,
            node["FewestDays"].Integer(3, 366) ?? 10,
            node["FallbackBeta"].Number(0, 1) ?? 0
        );
        if (backbone.FewestDays > backbone.Days)
            node["FewestDays"].Fault($"{backbone.FewestDays} days do not fit into a window of {backbone.Days}");
        return sabr
            .Rules.Select(rule => rule.Change(sabr))
            .Append(sabr)
            .Any(some => some.BetaSource == BetaSource.Backbone)
            ? backbone
            : null;
    }

    private static NodeRule Rule(SettingsNode node, SabrFormula formula)
    {
        var (expiries, tenors) = (Range(node, "Expiry"), Range(node, "Tenor"));
        return new NodeRule((expiry, tenor) => expiries(expiry) && tenors(tenor), Changes(node, formula));
    }

    private static Func<Tenor, bool> Range(SettingsNode node, string key)
    {
        var (only, from, to) = (
            node[key].Tenor()?.Years,
            node[$"From{key}"].Tenor()?.Years,
            node[$"To{key}"].Tenor()?.Years
        );
        if (only is not null && (from ?? to) is not null)
            node[key].Fault($"cannot be given together with From{key} or To{key}");
        if (from > to)
            node[$"To{key}"].Fault($"lies before From{key}");
        return tenor => !(tenor.Years < (only ?? from) || tenor.Years > (only ?? to));
    }

    private static Func<SabrSettings, SabrSettings> Changes(SettingsNode node, SabrFormula formula)
    {
        var (method, shift) = (node["Method"].Choice<SabrMethod>(), node["Shift"].Decimal(0, 0.5));
        var (beta, source) = Beta(node["Beta"]);
        if (formula == SabrFormula.FreeBoundary)
            CheckFreeBoundary(node, shift, beta, source);
        var (weights, outliers) = (node["Weights"].Choice<QuoteWeights>(), node["Outliers"].Choice<OutlierAction>());
        var (tolerance, limit) = (
            node["OutlierBp"].Number(0.1, 10_000) / 1e4,
            node["MaxRmseBp"].Number(0, 100_000) / 1e4
        );
        return settings =>
            settings with
            {
                Method = method ?? settings.Method,
                Shift = shift ?? settings.Shift,
                Beta = beta ?? settings.Beta,
                BetaSource = source ?? settings.BetaSource,
                Weights = weights ?? settings.Weights,
                Outliers = outliers ?? settings.Outliers,
                OutlierTolerance = tolerance ?? settings.OutlierTolerance,
                MaxRmse = limit ?? settings.MaxRmse,
            };
    }

    private static void CheckFreeBoundary(SettingsNode node, double? shift, double? beta, BetaSource? source)
    {
        if (shift > 0)
            node["Shift"].Fault("free-boundary takes negative rates without a shift, so leave it out");
        if (beta >= FreeBoundarySabr.BetaBound)
        {
            node["Beta"]
                .Fault(
                    $"free-boundary needs a beta below {FreeBoundarySabr.BetaBound}; "
                        + "from there on no rate passes through zero"
                );
        }
        if (source == BetaSource.Backbone)
        {
            node["Beta"]
                .Fault(
                    "backbone regresses on the log of the forward, which free-boundary lets pass through zero; "
                        + "use a number or fit"
                );
        }
    }

    private static (double? Value, BetaSource? Source) Beta(SettingsNode node)
    {
        if (node.IsText)
        {
            return (
                0,
                node.Parsed(EnumNames.Find<BetaChoice>, "a number, fit or backbone") == BetaChoice.Fit
                    ? BetaSource.Fit
                    : BetaSource.Backbone
            );
        }
        return node.Number(0, 1) is { } beta ? (beta, BetaSource.Given) : (null, null);
    }
}
