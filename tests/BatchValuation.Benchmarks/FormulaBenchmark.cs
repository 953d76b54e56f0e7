using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Valuation;

namespace BatchValuation.Benchmarks;

/// <summary>The table of docs/smiles.md.</summary>
internal static class FormulaBenchmark
{
    private static readonly string[] Betas = ["0", "0.5", "1", "\"fit\""];
    private static readonly string[] FreeBoundaryBetas = ["0", "0.1", "0.25"];

    public static void Run()
    {
        Console.WriteLine(
            $"| Formula | Method | Beta | {string.Join(" | ", RealMarkets.All.Select(market => market.Name))} |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        var rows =
            from formula in EnumNames.All<SabrFormula>()
            let isFree = formula == SabrFormula.FreeBoundary.Name()
            from method in EnumNames.All<SabrMethod>()
            from beta in isFree ? FreeBoundaryBetas : Betas
            select (formula, method, beta, isFree);
        foreach (var (formula, method, beta, isFree) in rows)
        {
            var cells = RealMarkets.All.Select(market =>
                Cell(
                    RealMarkets.Calibrate(
                        market,
                        $$"""{ "Formula": "{{formula}}", "Method": "{{method}}", "Beta": {{beta}}, "Shift": {{(isFree ? 0 : market.Shift)}} }"""
                    )
                )
            );
            Console.WriteLine($"| `{formula}` | `{method}` | {beta.Trim('"')} | {string.Join(" | ", cells)} |");
        }
    }

    private static string Cell(SabrCube cube)
    {
        var errors = cube.Nodes.Where(node => node.Status == FitStatus.Fitted).Select(NormalRmseBp).ToList();
        var failed = cube.Nodes.Count - errors.Count;
        return $"{errors.Average():0.00} / {errors.Max():0.00}{(failed > 0 ? $" ({failed} failed)" : "")}";
    }

    // In normal vol, so that the formulas compare.
    private static double NormalRmseBp(SmileFit node)
    {
        return 1e4
            * Math.Sqrt(
                node.Quotes.Where(q => q.Counts)
                    .Average(q => Math.Pow(Normal(q.ModelVol, q.Strike) - Normal(q.MarketVol, q.Strike), 2))
            );

        double Normal(double vol, double strike) =>
            new Vol(node.Settings.Basis, vol).In(VolBasis.Normal, node.Smile.Forward, strike, node.Smile.ExpiryYears);
    }
}
