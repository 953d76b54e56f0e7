using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// A short-rate model with a method for its swaptions. Swaps, bonds, caps and floors are in closed form under any
/// method.
/// </summary>
internal sealed class ShortRateEngine(ShortRateParameters given, IShortRateMethod method) : IEngine
{
    public bool UsesVolQuotes => given.UsesVolQuotes;

    public string? Refusal(Product product) =>
        product switch
        {
            CancellableSwap swap => Refusal(swap.Cancellation),
            Swaption { Settlement: Settlement.CashParYield } =>
                "a cash-par-yield payoff is not a sum of bonds, which a short-rate method needs",
            Swaption { Style: ExerciseStyle.Bermudan } when method is Jamshidian =>
                "Jamshidian's method takes one exercise date; use pde, tree or monte-carlo",
            Swaption or CapFloor => null,
            _ => DiscountingEngine.IsLinear(product) ? null : "a short-rate model has no formula for it",
        };

    // Hull-White takes the market's curves, so a failed fit stops only the trades that need its parameters.
    public IPricer Bind(Market market) =>
        new ShortRatePricer(
            given,
            method,
            market,
            new Outcome<Calibration>(() => Outcome.Of(() => ConstantCalibration.Fit(given, market)))
        );
}
