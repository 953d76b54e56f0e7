using BatchValuation.Analytics.Engines.ShortRate.Methods;

namespace BatchValuation.Benchmarks;

/// <summary>Error against time on one thread, as the Markdown tables of docs/short-rate.md.</summary>
internal static class ShortRateBenchmark
{
    public static void Run()
    {
        Baseline();
        Console.WriteLine();
        WholeTrades();
    }

    private static void Baseline()
    {
        (string Name, IShortRateMethod Method)[] methods =
        [
            ("`jamshidian`", new Jamshidian()),
            ("`tree`, 50 steps", new Tree(50)),
            ("`tree`, default", new Tree()),
            ("`pde`, 40 nodes, 2 steps", new Pde(40, 2)),
            ("`pde`, default", new Pde()),
            ("`euler`", new MonteCarlo(Scheme.Euler)),
            ("`linear-drift`", new MonteCarlo(Scheme.LinearDrift)),
            ("`implicit-euler`", new MonteCarlo(Scheme.ImplicitEuler)),
            ("`milstein`", new MonteCarlo(Scheme.Milstein)),
            ("`exact`", new MonteCarlo()),
        ];
        Console.WriteLine(
            "| Model | Method | Error at 2%, bp | Error at the money, bp | Its standard error, bp | Time |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        foreach (var kind in Enum.GetValues<ModelKind>())
        {
            var (baseline, atm) = (new Stark(kind), new Stark(kind) { Strike = null });
            var (model, flows) = (atm.Model(), new[] { atm.Flows() });
            foreach (var (name, method) in methods)
            {
                Console.WriteLine(
                    $"| {kind switch { ModelKind.Cir => "CIR", ModelKind.HullWhite => "Hull-White", _ => "Vasicek" }} "
                        + $"| {name} "
                        + $"| {Bp(baseline.ErrorBp(method))} | {Bp(atm.ErrorBp(method))} | "
                        + $"{Bp(1e4 * method.Value(model, flows, 1).StdError)} "
                        + $"| {Timing.Of(() => method.Value(model, flows, 1).Value)} |"
                );
            }
        }
    }

    // From the trade's terms to its price, schedules included.
    private static void WholeTrades()
    {
        var market = WithAtmVols(Sloped(Euribor), ("5Y", "10Y", 85), ("10Y", "5Y", 80), ("15Y", "1Y", 78));
        var terms = Terms(Euribor, "2029-03-21", "2039-03-21");
        var (european, bermudan) = (ExerciseStyle.European, ExerciseStyle.Bermudan);
        Console.WriteLine("| Hull-White 5Yx10Y | Error, bp | Time |");
        Console.WriteLine("|---|--:|--:|");
        Row("European, `jamshidian`", european, FixedHullWhite, new Jamshidian());
        Row(
            "European, `euler`, 100,000 paths of 100 steps",
            european,
            FixedHullWhite,
            new MonteCarlo(Scheme.Euler, 100_000, 100)
        );
        Row("Bermudan, `pde`", bermudan, FixedHullWhite, new Pde());
        Row(
            "Bermudan, `pde`, calibrated to its co-terminals",
            bermudan,
            FixedHullWhite with
            {
                Sigma = null,
            },
            new Pde()
        );
        Row("Bermudan, `tree`", bermudan, FixedHullWhite, new Tree());
        Row("Bermudan, `monte-carlo`", bermudan, FixedHullWhite, new MonteCarlo());

        void Row(string name, ExerciseStyle style, ShortRateParameters parameters, IShortRateMethod method)
        {
            var pricer = Pricer(parameters, market, method);
            var (price, converged) = (
                pricer.Price(Trade(), 1),
                Pricer(parameters, market, new Pde(1920, 96)).Price(Trade(), 1)
            );
            var error =
                Bp((price.Npv - converged.Npv) / 100) + (price.StdError is { } spread ? $" ± {Bp(spread / 100)}" : "");
            Console.WriteLine($"| {name} | {error} | {Timing.Of(() => pricer.Price(Trade(), 1).Npv)} |");

            Swaption Trade() => OptionOn(new Swap(terms, Direction.Payer, 0.032), style);
        }
    }

    private static string Bp(double? error) => $"{error:0.0000}";
}
