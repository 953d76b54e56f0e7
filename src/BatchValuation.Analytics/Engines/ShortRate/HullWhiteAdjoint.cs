using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// Carries a Hull-White swaption's derivatives back to the market. Its value depends only on each exercise's present
/// values and on the state's variance at each date, and a fitted variance on nothing but its own European.
/// </summary>
internal sealed class HullWhiteAdjoint(
    Swaption swaption,
    List<Coterminal> coterminals,
    MarketRisk risk,
    Gradient gradient
)
{
    private readonly double[][] _byFlow = [.. coterminals.Select(c => new double[c.Flows.Times.Length])];

    /// <param name="model">Null when no exercise lies after today.</param>
    public void Add(HullWhite? model, bool isFitted, Pde pde)
    {
        // As in the price: where the state is certain, the holder knows today whether to exercise.
        var firstOpen = coterminals.FindLastIndex(c => model?.At(c.Flows.Expiry).IsCertain ?? true) + 1;
        var open = coterminals.Skip(firstOpen).Select(c => c.Flows).ToArray();
        var slopes = open.Length switch
        {
            0 => new ExerciseSlopes(0, [], []),
            1 => European(model!, open[0]),
            _ => PdeAdjoint.Of(pde, model!, open),
        };

        var certain = Enumerable
            .Range(0, firstOpen)
            .Where(k => coterminals[k].Flows.PresentValue > slopes.Value)
            .ToList();
        if (certain.Count > 0)
        {
            Array.Fill(_byFlow[certain.MaxBy(k => coterminals[k].Flows.PresentValue)], 1);
        }
        else
        {
            slopes.ByFlow.CopyTo(_byFlow, firstOpen);
            if (isFitted && model is not null)
                Recalibrate(model, firstOpen, slopes.ByClock);
        }

        AddFlows();
    }

    private static ExerciseSlopes European(HullWhite model, CashFlows flows)
    {
        // Out of the money the derivatives keep their digits; parity gives the other side.
        var (isInTheMoney, chances) = (flows.PresentValue > 0, new double[flows.Times.Length]);
        var side = isInTheMoney ? flows.Opposite() : flows;
        var value = Jamshidian.European(model.At(flows.Expiry), side, chances);
        return new ExerciseSlopes(
            value + Math.Max(flows.PresentValue, 0),
            [isInTheMoney ? Array.ConvertAll(chances, chance => 1 - chance) : chances],
            [ByClock(model, side)]
        );
    }

    private static double ByClock(HullWhite model, CashFlows flows)
    {
        const double Step = 1e-6;
        var variance = model.Variance(0, flows.Expiry).Constant;
        return (At(1 + Step) - At(1 - Step)) / (2 * Step * variance * Math.Exp(2 * model.MeanReversion * flows.Expiry));

        double At(double scale) =>
            Jamshidian.European(
                new GaussianLaw(model.MeanReversion, flows.Expiry, new GaussianMoments(scale * variance, 0, 0)),
                flows
            );
    }

    // The LGM variance zeta, the model's clock, moves at each date so that its European keeps the market's price. A
    // piece with no volatility shares the zeta of the one before.
    private void Recalibrate(HullWhite model, int firstOpen, double[] byClock)
    {
        for (var k = coterminals.Count - 1; k >= firstOpen; k--)
        {
            var (exercise, flows, _) = coterminals[k];
            if (k > firstOpen && model.Variance(coterminals[k - 1].Flows.Expiry, flows.Expiry).Constant == 0)
            {
                byClock[k - firstOpen - 1] += byClock[k - firstOpen];
                continue;
            }

            var (sign, chances) = (flows.PresentValue > 0 ? -1 : 1, new double[flows.Times.Length]);
            var side = sign < 0 ? flows.Opposite() : flows;

            // A European whose price underflows is never exercised, or always: its variance has no bearing.
            if (Jamshidian.European(model.At(flows.Expiry), side, chances) < 1e-200)
                continue;
            var weight = byClock[k - firstOpen] / ByClock(model, side);
            Gradient.AddScaled(_byFlow[k], chances, -sign * weight);
            var european = swaption with
            {
                Exercises = [exercise],
                Swap = sign < 0 ? swaption.Swap.Opposite() : swaption.Swap,
            };
            new VanillaRisk(new VolSource.SabrSmile(), risk, gradient).Add(european, weight);
        }
    }

    // The reverse of Coterminal.Of. A period is entered by its own exercise and by all earlier ones.
    private void AddFlows()
    {
        var (swap, rates, times) = (swaption.Swap, risk.Rates, coterminals[0].Flows.Times);
        var entered = new double[times.Length];
        for (var k = 0; k < coterminals.Count; k++)
        {
            Gradient.AddScaled(entered.AsSpan(times.Length - _byFlow[k].Length), _byFlow[k], (int)swap.Direction);
            var (from, to) = (
                coterminals[k].Exercise,
                k + 1 < coterminals.Count
                    ? coterminals[k + 1].Exercise
                    : new Exercise(default, swap.Fixed.Periods.Length, swap.Floating.Periods.Length)
            );
            foreach (
                var period in swap
                    .Fixed.Periods[from.FirstFixed..to.FirstFixed]
                    .Where(p => Coterminal.IsOutstanding(p, rates.Today))
            )
            {
                gradient.AddFlow(period.Payment, -rates.Annuity(period) * swap.FixedRate * Entered(period.Payment));
            }
            foreach (
                var period in swap
                    .Floating.Periods[from.FirstFloating..to.FirstFloating]
                    .Where(p => Coterminal.IsOutstanding(p, rates.Today))
            )
            {
                var annuity = rates.Annuity(period);
                var projection = swap.Floating.Coupon.Project(period, rates);
                var (known, _, start, end) = projection;
                var growth = projection.IsFixed
                    ? 0
                    : annuity * (projection.Rate() - known) * (Entered(start) + Entered(period.Payment) - Entered(end));
                gradient.AddFlow(period.Payment, (annuity * (known + swap.Spread) * Entered(period.Payment)) + growth);
                if (!projection.IsFixed)
                    gradient.AddGrowth(rates.ForwardCurve.Value, start, end, growth);
            }
        }

        double Entered(DateOnly date) => entered[Array.BinarySearch(times, rates.Today.YearsTo(date))];
    }
}
