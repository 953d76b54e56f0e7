using BatchValuation.Analytics;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>Turns one index's swaption quotes into a cube.</summary>
internal static class SwaptionCalibration
{
    /// <param name="screen">Whether to look for outliers.</param>
    public static Outcome<SabrCube> Calibrate(
        Rates rates,
        SabrSettings settings,
        IEnumerable<SwaptionVol> quotes,
        bool screen,
        Func<Smile, SmileFit> fit,
        SmileReport report
    )
    {
        List<SwaptionNode> nodes = [];
        Failure? firstFailure = null;
        foreach (var node in quotes.GroupBy(q => (q.Tenor, q.Expiry)).OrderBy(node => node.Key))
        {
            try
            {
                nodes.Add(SwaptionNode.Of(rates, [.. node]));
            }
            catch (ValuationException e)
            {
                firstFailure ??= e.Failure;
                report.Failed(node.Key.Expiry, node.Key.Tenor, settings.At(node.Key.Expiry, node.Key.Tenor), e.Message);
            }
        }

        if (nodes.Count == 0)
        {
            return Outcome.Failed<SabrCube>(
                firstFailure?.Prefixed($"every {rates.Index.Name} swaption smile failed: ")
                    ?? Failure.MissingVols(rates.Index.Name, "swaption", rates.Today)
            );
        }

        var fits = (screen ? Screening.Swaptions(nodes, settings) : nodes).Select(node =>
            node.Notices.Aggregate(fit(node.Smile), (fitted, notice) => fitted.Noting(notice))
        );
        return report.Cube = new SabrCube($"{rates.Index.Name} swaption", settings, fits);
    }
}
