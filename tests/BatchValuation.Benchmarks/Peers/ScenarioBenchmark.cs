using System.Diagnostics;
using BatchValuation.Analytics;
using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Benchmarks.Peers;

/// <summary>Europeans under many scenarios on one thread, against QuantLib's time to reprice one on a new curve.</summary>
internal static class ScenarioBenchmark
{
    private const int Trades = 100_000;
    private const int Scenarios = 250;

    public static void Run()
    {
        var (settings, date) = (ValuationSettings.OverDefaults(), new DateOnly(2024, 3, 19));
        Console.WriteLine(
            "| Under 250 scenarios | For one trade and scenario | Against | Times faster |\n|---|---|---|---|"
        );

        var inputs = PeerInputs.Standard();
        var quantLib =
            Enumerable.Range(0, 5).Min(_ => new QuantLibDriver(inputs).Run("reprice", timed: true).Seconds)
            / (2 * inputs.Trades.Count);
        var europeans = Time(SyntheticProduct.Swaption, Trades);
        Row($"{Trades:N0} Europeans, with their SABR vols", europeans.OnLanes, "QuantLib, at given vols", quantLib);
        Row("The same", europeans.OnLanes, "Ours, one by one", europeans.OneByOne);
        var bermudans = Time(SyntheticProduct.Bermudan, 40);
        Console.WriteLine($"| Bermudans, calibrated in each | {Measure.Text(bermudans.OneByOne)} | | |");

        // The scenarios' markets are built and fitted beforehand, by a first pass over some of the trades.
        (double OnLanes, double OneByOne) Time(SyntheticProduct product, int count)
        {
            List<InputRow> rows =
            [
                .. new Generator(settings.Market("EUR-EURIBOR-6M"), date, date, 1)
                {
                    Trades = count,
                    Products = [product],
                }.Rows(),
            ];
            var today = new Pricers(new DayMarkets(MarketData.From(date, rows), settings));
            var scenarios = Enumerable
                .Range(0, Scenarios)
                .Select(i => (Outcome<Pricers>)Moved(today, 2e-5 * (i - (Scenarios / 2))))
                .ToArray();
            var (lanes, values) = (new ScenarioPricers(today, scenarios), new double[Scenarios]);
            var book = rows.OfType<Trade>().Select(trade => new Holding(trade, today.Resolve(trade))).ToList();
            var some = book.GetRange(0, Math.Min(count / 2, 2000));
            foreach (var holding in some)
            {
                lanes.Value(holding, values);
                PeerBenchmark.Agree(
                    holding.Terms.TradeId,
                    values.Sum(),
                    scenarios.Sum(s => s.Value.Npv(holding)),
                    1e-9 * holding.Terms.Notional
                );
            }

            return (
                Best(book, holding => lanes.Value(holding, values)),
                Best(some, holding => _ = scenarios.Sum(s => s.Value.Npv(holding)))
            );
        }
    }

    private static Pricers Moved(Pricers today, double by)
    {
        var data = today.Markets.Screened;
        return new(
            new DayMarkets(
                data with
                {
                    Curves = [.. data.Curves.Select(q => q with { Rate = q.Rate + by })],
                },
                today.Markets.Settings
            )
        );
    }

    private static double Best(List<Holding> book, Action<Holding> value) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                book.ForEach(value);
                return clock.Elapsed.TotalSeconds / book.Count / Scenarios;
            });

    private static void Row(string title, double ours, string other, double theirs) =>
        Console.WriteLine(
            $"| {title} | {Measure.Text(ours)} | {other}: {Measure.Text(theirs)} | {theirs / ours:0.0} |"
        );
}
