using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>Prices a swaption by a method, and checks the result against its Europeans in closed form.</summary>
internal static class ShortRateSwaptions
{
    /// <param name="calibration">Null when no exercise lies after today.</param>
    public static Price Price(
        Swaption swaption,
        List<Coterminal> coterminals,
        Calibration? calibration,
        IShortRateMethod method,
        ulong seed
    )
    {
        var model = calibration?.Model;
        var (certain, open) = Split(coterminals, model);

        var (estimate, dearest, notices) = (
            new Estimate(0, method is MonteCarlo ? 0 : null),
            0.0,
            calibration?.Notices ?? []
        );
        if (open.Length > 0)
        {
            estimate = method.Value(model!, open, seed);
            var europeans =
                method is Jamshidian
                    ? [estimate.Value]
                    : Array.ConvertAll(open, flows => Jamshidian.European(model!, flows));
            if (!double.IsFinite(estimate.Value + europeans.Sum()))
                throw new ValuationException("the model's bond prices overflow under these parameters");
            if (MethodError(swaption, estimate, europeans) is { } notice)
                notices = [.. notices, notice];

            // A method's error must not take the value below what is known to be attainable.
            dearest = open.Length > 1 ? europeans.Max() : Math.Max(estimate.Value, Math.Max(open[0].PresentValue, 0));
        }

        dearest = Math.Max(dearest, certain);
        var (npv, isBermudan) = (Math.Max(estimate.Value, dearest), swaption.Style == ExerciseStyle.Bermudan);
        var first = coterminals.FirstOrDefault();
        return new Price(swaption.Swap.Currency, npv)
        {
            Forward = first?.Legs.Forward + first?.Legs.AsFixedRate(swaption.Swap.Spread),
            Annuity = first?.Legs.Annuity,
            NormalVol = isBermudan || first is null ? null : NormalVol(first, npv),
            StdError = estimate.StdError,
            DearestEuropean = isBermudan ? dearest : null,
            SwitchValue = isBermudan ? npv - dearest : null,
            Parameters = calibration?.Parameters ?? [],
            Notices = notices,
        };
    }

    // Where the state is certain, as it is today, the holder knows now whether to exercise. Gives the best gain of
    // those exercises, and the flows of the others.
    private static (double Certain, CashFlows[] Open) Split(List<Coterminal> coterminals, ShortRateModel? model)
    {
        var (known, certain) = (coterminals.FindLastIndex(c => model?.At(c.Flows.Expiry).IsCertain ?? true) + 1, 0.0);
        for (var i = 0; i < known; i++)
            certain = Math.Max(certain, coterminals[i].Flows.PresentValue);

        var open = new CashFlows[coterminals.Count - known];
        for (var i = 0; i < open.Length; i++)
            open[i] = coterminals[known + i].Flows;
        return (certain, open);
    }

    // The value lies between the dearest European and the sum of them all, which meet when there is one.
    private static Notice? MethodError(Swaption swaption, Estimate estimate, double[] europeans)
    {
        var basisPoint =
            1e-4 * Math.Max(swaption.Swap.Fixed.Periods[0].Notional, swaption.Swap.Fixed.Periods[^1].Notional);
        var miss = Math.Max(europeans.Max() - estimate.Value, estimate.Value - europeans.Sum());
        return miss > basisPoint + (4 * (estimate.StdError ?? 0))
            ? new Notice(
                WarningCode.MethodInaccurate,
                $"the method is at least {miss / basisPoint:0.0} bp of notional off the closed form; raise Steps"
            )
            {
                Amount = miss,
            }
            : null;
    }

    // Null where rounding has swallowed the time value.
    private static double? NormalVol(Coterminal european, double npv)
    {
        var (flows, annuity) = (european.Flows, european.Legs.Annuity);
        var moneyness = flows.PresentValue / annuity;
        var timeValue = (npv / annuity) - Math.Max(moneyness, 0);
        return flows.Expiry > 0 && timeValue > (moneyness > 0 ? 1e-12 : 0)
            ? Bachelier.ImpliedDeviation(moneyness, 0, Math.Log(timeValue)) / Math.Sqrt(flows.Expiry)
            : null;
    }
}
