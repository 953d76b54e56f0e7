using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>A Bermudan under many scenarios. Each has its own calibration and grids, and they share the solver.</summary>
internal static class BermudanLanes
{
    /// <summary>Writes the long side's values, with NaN for a scenario that must be priced on its own.</summary>
    /// <param name="pricerOf">A scenario's pricer; null if it has none.</param>
    /// <returns>False if all of them must.</returns>
    public static bool TryValue(IPricer today, Product product, Func<int, IPricer?> pricerOf, Span<double> values)
    {
        if (today is not ShortRatePricer { Method: Pde } || product.Option is not { Style: ExerciseStyle.Bermudan })
            return false;

        values.Fill(double.NaN);
        foreach (var scenarios in Enumerable.Range(0, values.Length).Chunk(Lanes.Width))
        {
            var begun = scenarios.Select(i => Begin(i, pricerOf(i), product)).OfType<Begun>();
            foreach (var alike in begun.GroupBy(option => option.Sweep.Stages.Length))
            {
                PdeSweep.RollTogether([.. alike.Select(option => option.Sweep)]);
                foreach (var option in alike)
                    values[option.Scenario] = Finish(option, product);
            }
        }

        return true;
    }

    private static Begun? Begin(int scenario, IPricer? bound, Product product)
    {
        if (bound is not ShortRatePricer { Method: Pde pde } pricer)
            return null;

        try
        {
            var coterminals = Coterminal.Of(product.Option!, pricer.Market.Rates);
            var calibration = pricer.Calibrate(product.Option!, coterminals, pricer.FitsCoterminals(product));
            return ShortRateSwaptions.Split(coterminals, calibration?.Model).Open is { Length: > 0 } open
                ? new Begun(
                    scenario,
                    pricer.Market.Rates,
                    coterminals,
                    calibration!,
                    pde.Begin(calibration!.Model, open)
                )
                : null;
        }
        catch (ValuationException)
        {
            return null;
        }
    }

    private static double Finish(Begun option, Product product)
    {
        try
        {
            var swap = product is CancellableSwap held ? DiscountingEngine.Price(held.Swap, option.Rates).Npv : 0;
            return swap
                + ShortRateSwaptions.Price(product.Option!, option.Coterminals, option.Calibration, option, 0).Npv;
        }
        catch (ValuationException)
        {
            return double.NaN;
        }
    }

    // As a method it gives the value that has been rolled, which then meets the same checks as any other.
    private sealed record Begun(
        int Scenario,
        Rates Rates,
        List<Coterminal> Coterminals,
        Calibration Calibration,
        PdeSweep Sweep
    ) : IShortRateMethod
    {
        public Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed) => new(Sweep.ValueToday);
    }
}
