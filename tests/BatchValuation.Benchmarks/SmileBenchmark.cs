using BatchValuation.Analytics.Smiles;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Benchmarks;

/// <summary>The speed of a fit, and whether it finds the optimum.</summary>
internal static class SmileBenchmark
{
    private const int Smiles = 100_000;

    public static void Run()
    {
        var smiles = Array.ConvertAll([.. RealMarkets.Calibrate(RealMarkets.All[0], "{}").Nodes], node => node.Smile);
        var targets = Array.ConvertAll(smiles, smile => new FitTarget(
            smile.Forward,
            smile.ExpiryYears,
            0,
            Array.ConvertAll(smile.Quotes, q => q.Strike),
            smile.Vols(VolBasis.Normal),
            Array.ConvertAll(smile.Quotes, _ => 1.0),
            smile.AtmVol!.Value.Value
        ));
        var (fits, pde) = (
            Array.ConvertAll(smiles, smile => SmileFit.Of(smile, NormalSabr)),
            NormalSabr with
            {
                Formula = SabrFormula.Pde,
            }
        );
        Console.WriteLine(
            $"The {smiles.Length} smiles of the 2020 cube, normal and pin-atm unless stated, on one thread:"
        );
        Console.WriteLine(
            "  The optimiser alone: "
                + $"{Timing.Of(() => targets.Sum(target => SabrFitter.Fit(SabrFormula.Normal, 0, target).SumOfSquares))}"
        );
        Console.WriteLine(
            "  With each quote's error: "
                + $"{Timing.Of(() => smiles.Sum(smile => SmileFit.Of(smile, NormalSabr).AtmNormalVol!.Value))}"
        );
        Console.WriteLine($"  Density bounds: {Timing.Of(() => fits.Sum(fit => fit.NegativeDensity().Below ?? 0))}");
        var (data, settings) = (RealMarkets.Read(RealMarkets.All[0]), ValuationSettings.OverDefaults());
        Console.WriteLine(
            "  The whole day, with curves and all checks: "
                + $"{Timing.Of(() => new DayMarkets(data, settings).Results.Fits.Count)}"
        );
        foreach (var sabr in new[] { pde, pde with { Beta = 0.5, Shift = 0.03 } })
        {
            Console.WriteLine(
                $"  pde, beta {sabr.Beta}: "
                    + $"{Timing.Of(() => smiles.Sum(smile => SmileFit.Of(smile, sabr).AtmNormalVol!.Value))}"
            );
        }

        var misses = Enumerable
            .Range(0, Smiles)
            .Select(seed => (Seed: seed, Bp: RandomSmiles.ShortfallBp(seed)))
            .Where(smile => !(smile.Bp <= 0.01))
            .ToList();
        Console.WriteLine(
            $"Of {Smiles:N0} seeded smiles, {misses.Count} are more than 0.01 bp of RMSE above MathNet's best of "
                + "seven starts."
        );
        misses.ForEach(miss => Console.WriteLine($"  Seed {miss.Seed}: {miss.Bp:G3} bp"));
    }
}
