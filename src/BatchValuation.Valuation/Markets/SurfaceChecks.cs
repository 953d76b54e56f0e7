using BatchValuation.Analytics;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;
using MathNet.Numerics.Statistics;

namespace BatchValuation.Valuation.Markets;

/// <summary>What is odd about a calibrated surface as a whole.</summary>
internal static class SurfaceChecks
{
    // In normal vol. The yen's quietest years stayed above the first, and no market with a cube nears the second.
    private const double LowestLevel = 4e-4;
    private const double HighestLevel = 500e-4;

    // Long expiries do lose a little variance, as their forwards are different swaps.
    private const double LargestFall = 0.2;

    public static Notice? Level(SabrCube cube)
    {
        var level = cube.Nodes.Select(node => node.AtmNormalVol).OfType<double>().Median();
        return level is < LowestLevel or > HighestLevel
            ? new Notice(
                WarningCode.SurfaceLevel,
                $"its median ATM vol is {1e4 * level:0.##} bp of normal vol, which no market has; check the unit"
            )
            : null;
    }

    /// <summary>The nodes whose ATM variance falls well short of that of the expiry before them.</summary>
    public static IEnumerable<(Smile Earlier, Smile Node, Notice Notice)> FallingVariance(SabrCube cube)
    {
        foreach (var tenor in cube.Nodes.Where(node => node.AtmNormalVol is not null).GroupBy(node => node.Smile.Tenor))
        {
            var line = tenor.OrderBy(node => node.Smile.ExpiryYears).ToList();
            foreach (var (earlier, later) in line.Zip(line.Skip(1)))
            {
                var fall = 1 - (Variance(later) / Variance(earlier));
                if (fall > LargestFall)
                {
                    yield return (
                        earlier.Smile,
                        later.Smile,
                        new Notice(
                            WarningCode.VarianceFalls,
                            $"its ATM variance is {100 * fall:0}% below that of the {earlier.Smile.Expiry} expiry"
                        )
                        {
                            Doubt = later.AtmNormalVol * ((1 / Math.Sqrt(1 - fall)) - 1),
                        }
                    );
                }
            }
        }

        static double Variance(SmileFit node) => Math.Pow(node.AtmNormalVol!.Value, 2) * node.Smile.ExpiryYears;
    }
}
