using System.Diagnostics;
using BatchValuation.Analytics.Engines.Lmm;
using BatchValuation.Analytics.Engines.LocalVol;
using BatchValuation.Analytics.Engines.SabrSimulation;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Risk;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Benchmarks;

/// <summary>The figures of docs/challengers.md, on the 2020 cube and its caps.</summary>
internal static class ChallengerBenchmark
{
    public static void Run()
    {
        var market = new DayMarkets(
            RealMarkets.Read(new("EUR 2020", "multi-curve/input", 0)),
            ValuationSettings.OverDefaults()
        )["EUR-EURIBOR-6M"];
        var smiles = market.Swaptions.Value.Nodes.Select(node => node.Smile).ToList();
        var misses = smiles.ToLookup(
            s => s.NegativeButterflies().Count > 0,
            s =>
                new LocalVolFit(
                    s.Forward,
                    s.ExpiryYears,
                    s.StrikesAround(s.Forward),
                    s.Vols(VolBasis.Normal)
                ).Misses.Max()
        );
        Console.WriteLine(
            $"local-vol, worst miss: {1e4 * misses[false].Max():0.0e0} bp on {misses[false].Count()} sound smiles, "
                + $"{1e4 * misses[true].Max():0.00} bp on the rest"
        );

        var (formula, paths) = (
            new LmmEngine(new()).Bind(market),
            new LmmEngine(new() { SimulatesEuropeans = true }).Bind(market)
        );
        var gaps = smiles
            .Where(s => s is { Expiry.Years: <= 10, Tenor.Years: <= 10 } or { Expiry.Years: 30, Tenor.Years: 30 })
            .ToLookup(
                s => s.Tenor.Years <= 10,
                s =>
                {
                    var swaption = Struck(
                        market,
                        s.Expiry.Months,
                        s.Tenor.Months,
                        0,
                        Direction.Payer,
                        ExerciseStyle.European
                    );
                    return 1e4
                        * Math.Abs((formula.Price(swaption, 1).NormalVol - paths.Price(swaption, 1).NormalVol)!.Value);
                }
            );
        Console.WriteLine(
            $"lmm: RMSE {formula.Parameters.Max(p => p.RmseBp):0.00} bp; "
                + $"against simulation {gaps[true].Max():0.00} bp up to 10Yx10Y, {gaps[false].Max():0.00} at 30Yx30Y"
        );
        Bermudans(market, formula);
        Times(market, formula);
        FreeBoundary();
    }

    private static void Bermudans(Market market, IPricer usual)
    {
        var hullWhite = new ShortRateEngine(
            new ShortRateParameters(ModelKind.HullWhite, 0.03, null) { IsPiecewise = true },
            new Pde()
        ).Bind(market);
        var alike = new LmmEngine(
            new()
            {
                Factors = 1,
                FitsCoterminals = true,
                MeanReversion = 0.03,
            }
        ).Bind(market);
        foreach (
            var (expiry, tenor, offset, direction) in new[]
            {
                (1, 10, 0, 1),
                (5, 10, 0, -1),
                (5, 10, 0.01, 1),
                (5, 10, -0.01, -1),
                (10, 20, 0, -1),
            }
        )
        {
            var bermudan = Struck(
                market,
                12 * expiry,
                12 * tenor,
                offset,
                (Direction)direction,
                ExerciseStyle.Bermudan
            );
            var (reference, price) = (hullWhite.Npv(bermudan, 1), alike.Price(bermudan, 1));
            Console.WriteLine(
                $"| {expiry}Yx{tenor}Y {(Direction)direction}, {1e4 * offset:+0;-0;0} bp | "
                    + $"{(price.Npv / reference) - 1:+0.0%;-0.0%} | {price.StdError / reference:0.0%} "
                    + $"| {(usual.Npv(bermudan, 1) / reference) - 1:+0.0%;-0.0%} |"
            );
        }
    }

    private static void Times(Market market, IPricer lmm)
    {
        var (local, risk) = (new LocalVolEngine().Bind(market), new MarketRisk(market));
        var (european, bermudan) = (
            Struck(market, 60, 120, 0, Direction.Payer, ExerciseStyle.European),
            Struck(market, 60, 120, 0, Direction.Payer, ExerciseStyle.Bermudan)
        );
        var cap = new CapFloor(european.Swap.Floating, OptionType.Call, 0.005);
        Console.WriteLine(
            $"lmm fit {Least(() => new LmmEngine(new()).Bind(market).Npv(european, 1))}, with its slopes "
                + $"{Least(() => Risk(new LmmEngine(new()).Bind(market), european))}"
        );
        foreach (
            var (name, pricer, product) in new (string, IPricer, Product)[]
            {
                ("local-vol", local, european),
                ("local-vol", local, cap),
                ("lmm", lmm, european),
                ("lmm", lmm, bermudan),
            }
        )
        {
            Console.WriteLine(
                $"{name}, {product.Description}: price {Least(() => pricer.Npv(product, 1))}, risk "
                    + $"{Least(() => Risk(pricer, product))}"
            );
        }

        double Risk(IPricer pricer, Product product) =>
            pricer.Risk(product, risk, new Gradient(market.Rates), 0).Delta!.Value;
    }

    // Beta 0.25 and an ATM vol of 50 bp, at the money and one and a half deviations either side.
    private static void FreeBoundary()
    {
        var (engine, seed) = (new SabrMonteCarloEngine(65_536, 100), 0UL);
        foreach (var (expiry, nu, rho) in new[] { (1.0, 0.6, 0.5), (10, 0.3, 0.5), (10, 0.15, 0.95) })
        {
            var errors = new List<(double Error, double Noise, double Out)>();
            foreach (
                var (forward, deviations) in from f in new[] { -0.004, 0, 0.01 }
                from d in new[] { -1.5, 0, 1.5 }
                select (f, d)
            )
            {
                var (p, strike) = (
                    Sabr.Pinned(SabrFormula.FreeBoundary, new(0, 0.25, rho, nu), forward, expiry, 0.005),
                    forward + (deviations * 0.005 * Math.Sqrt(expiry))
                );
                var (value, error) = engine.TimeValue(
                    p,
                    new OptionPoint(expiry, 1, forward, strike),
                    ++seed,
                    isFree: true
                );
                errors.Add(
                    (
                        Math.Abs((1e4 * Sabr.Vol(SabrFormula.FreeBoundary, p, forward, strike, expiry)) - Bp(value)),
                        Bp(value + error!.Value) - Bp(value),
                        deviations
                    )
                );

                double Bp(double price) =>
                    1e4 * Bachelier.ImpliedDeviation(forward, strike, Math.Log(price)) / Math.Sqrt(expiry);
            }

            Console.WriteLine(
                $"| {expiry} | {nu} | {rho} | {errors.Where(e => e.Out == 0).Max(e => e.Error):0.0} | "
                    + $"{errors.Where(e => e.Out != 0).Max(e => e.Error):0.0} | {errors.Max(e => e.Noise):0.0} |"
            );
        }
    }

    private static string Least(Func<double> work) =>
        $"{Enumerable.Range(0, 4).Min(_ =>
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }):0.00} ms";

    private static Swaption Struck(
        Market market,
        int expiry,
        int tenor,
        double offset,
        Direction direction,
        ExerciseStyle style
    )
    {
        var (swap, _, exercises, _) = Swaption.Quoted(
            market.Rates.Index,
            market.Today,
            Tenor.FromMonths(expiry),
            Tenor.FromMonths(tenor)
        );
        return Swaption.On(
            swap with
            {
                FixedRate = offset + market.Rates.Value(swap).Forward,
                Direction = direction,
            },
            exercises[0].Date,
            style
        );
    }
}
