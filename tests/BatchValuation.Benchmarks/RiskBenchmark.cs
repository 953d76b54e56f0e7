using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Benchmarks;

/// <summary>
/// What all of a trade's risk costs beside its price alone, on one thread, from its terms to its result rows.
/// </summary>
internal static class RiskBenchmark
{
    public static void Run()
    {
        Console.WriteLine("| Product | Price alone | With all risk | Ratio |\n|---|---|---|---|");
        foreach (
            var (product, count) in new[]
            {
                (SyntheticProduct.Swap, 2000),
                (SyntheticProduct.Swaption, 2000),
                (SyntheticProduct.Cap, 500),
                (SyntheticProduct.Bermudan, 50),
            }
        )
        {
            var rows = new Generator(ValuationSettings.OverDefaults().Market(Euribor.Name), Today, Today, 1)
            {
                Trades = count,
                Products = [product],
            }
                .Rows()
                .ToList();
            var (alone, withRisk) = (Seconds("false"), Seconds("true"));
            Console.WriteLine(
                $"| {product} | {Measure.Text(alone)} | {Measure.Text(withRisk)} | {withRisk / alone:0.0} |"
            );

            double Seconds(string risk)
            {
                var day = new DayValuation(
                    MarketData.From(Today, rows),
                    ValuationSettings.OverDefaults($$"""{ "Risk": { "Sensitivities": {{risk}} } }""")
                );
                List<Trade> trades = [.. rows.OfType<Trade>()];
                return Measure.Seconds(() => day.Price(trades).Buckets.Count) / count;
            }
        }
    }
}
