using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.SabrSimulation;

/// <summary>Simulates SABR at the cube's parameters. Its risk is the PDE's, which has no noise.</summary>
internal sealed class SabrMonteCarloEngine(int paths, int steps) : IEngine
{
    public const int DefaultPaths = 65_536;
    public const int DefaultSteps = 200;

    private static readonly VolSource Smile = new VolSource.SabrSmile(PdeGrid.Default);
    private static readonly VanillaEngine ByPde = new(Smile);

    public bool UsesVolQuotes => true;

    public string? Refusal(Product product) =>
        product is Structure { IsOptional: true }
            ? "it simulates one strike at a time; use the formula or the pde"
            : ByPde.Refusal(product);

    public IPricer Bind(Market market) => new Pricer(this, market, ByPde.Bind(market));

    /// <summary>The undiscounted value of the option that is out of the money.</summary>
    public Estimate TimeValue(SabrParameters parameters, in OptionPoint option, ulong seed, bool isFree = false)
    {
        if (parameters.Beta > 0 && !isFree)
            Black.RequireAboveShift(option.Forward, option.Strike, parameters.Shift);
        return Simulation.Value(
            new SabrPaths(parameters, option, steps, isFree ? new FreeBackbone(parameters.Beta) : null),
            paths,
            seed
        );
    }

    private sealed class Pricer(SabrMonteCarloEngine engine, Market market, IPricer pde) : IPricer
    {
        public Price Price(Product product, ulong seed)
        {
            var variance = 0.0;
            var price = product switch
            {
                Swaption swaption => VanillaEngine.European(swaption, market, Smile, (option, annuity) =>
                    Simulate(market.Swaptions.Value, option, annuity)
                ),
                CapFloor cap => VanillaEngine.PriceCapFloor(cap, market.Rates, (period, option) =>
                    Simulate(market.Caplets.Value.Cube, option, market.Rates.Annuity(period))
                ),
                _ => null,
            };
            return price is null ? pde.Price(product, seed) : price with { StdError = Math.Sqrt(variance) };

            // Each caplet has a stream of its own, so their errors are independent.
            Vol Simulate(SabrCube cube, OptionPoint option, double annuity)
            {
                var (value, error) = engine.TimeValue(
                    cube.Parameters(option),
                    option,
                    seed++,
                    cube.Settings.Formula == SabrFormula.FreeBoundary
                );
                if (!double.IsFinite(value))
                    throw new ValuationException("the simulated SABR paths overflow");
                variance += annuity * annuity * Math.Pow(error!.Value, 2);
                return Vol.Normal(
                    value > 0
                        ? Bachelier.ImpliedDeviation(option.Forward, option.Strike, Math.Log(value))
                            / Math.Sqrt(option.Expiry)
                        : 0
                );
            }
        }

        public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
            pde.Risk(product, risk, gradient, seed);
    }
}
