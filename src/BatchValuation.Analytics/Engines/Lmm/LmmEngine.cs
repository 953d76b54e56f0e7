using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>The shifted lognormal forward market model (Brace, Gatarek and Musiela, 1997).</summary>
internal sealed class LmmEngine(LmmSettings settings) : IEngine
{
    public bool UsesVolQuotes => true;

    public string? Refusal(Product product) =>
        product switch
        {
            CancellableSwap swap => Refusal(swap.Cancellation),
            Swaption { American: not null } =>
                "its forwards are too long for exercise between them; use a short-rate engine",
            Swaption { Settlement: Settlement.CashParYield } swaption
                when settings.SimulatesEuropeans || swaption.Style == ExerciseStyle.Bermudan =>
                "a cash-par-yield payoff is not a sum of bonds, which the market model's simulation needs",
            Swaption or CapFloor => null,
            _ => DiscountingEngine.IsLinear(product) ? null : "the market model has no formula for it",
        };

    public IPricer Bind(Market market) => new LmmPricer(settings, new LmmMarket(market, settings.Shift));
}
