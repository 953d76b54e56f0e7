using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>One of the model's rates.</summary>
/// <param name="Caplet">Its caplet at the money.</param>
/// <param name="Level">The rate plus the shift, which is lognormal.</param>
/// <param name="Share">
/// The weight of the forward in the drift: accrual times level, over one plus accrual times rate.
/// </param>
internal readonly record struct LmmForward(OptionPoint Caplet, double Level, double Share)
{
    public static LmmForward Of(OptionPoint caplet, double accrual, double shift) =>
        caplet.Forward + shift > 0
            ? new LmmForward(
                caplet,
                caplet.Forward + shift,
                accrual * (caplet.Forward + shift) / (1 + (accrual * caplet.Forward))
            )
            : throw new ValuationException(
                $"the forward {caplet.Forward:0.######} that fixes in {caplet.Expiry:0.##} years is not above minus "
                    + $"the engine's Shift of {shift}"
            );
}

/// <summary>One exercise after today.</summary>
/// <param name="First">The first forward of the swap that it enters.</param>
/// <param name="Values">
/// That swap as bonds on the forwards' start dates and the last one's end, in present values to the holder.
/// </param>
/// <param name="Annuities">
/// The same for a rate of one that the holder pays or receives in place of the fixed rate.
/// </param>
/// <param name="Weights">How the log of the shifted swap rate moves with that of each forward.</param>
internal sealed record LmmExercise(
    Exercise Exercise,
    OptionPoint Option,
    int First,
    double[] Values,
    double[] Annuities,
    double[] Weights
)
{
    public double Annuity => Math.Abs(Annuities.Sum());
}

/// <summary>
/// A swaption on the forwards of its own floating periods, which are cut to the length of the index's caplets. As under
/// Hull-White, each keeps today's ratio of forward to discount growth.
/// </summary>
internal sealed record LmmSwaption(OptionType Type, double Shift, LmmForward[] Forwards, LmmExercise[] Exercises)
{
    /// <exception cref="ValuationException">A forward is not above minus the shift.</exception>
    public static LmmSwaption Of(Swaption swaption, Rates rates, double shift)
    {
        // A payer at a rate of 0, less one at 1, is the annuity.
        var (swap, sign) = (swaption.Swap, (int)swaption.Swap.Direction);
        var (floating, struck) = (Payers(0), Payers(1));
        if (floating.Count == 0)
            return new LmmSwaption((OptionType)sign, shift, [], []);

        var periods = swap
            .Floating.Periods[floating[0].Exercise.FirstFloating..]
            .SelectMany(period => Cut(period, rates))
            .ToArray();
        double[] times =
        [
            .. periods.Select(period => rates.Today.YearsTo(period.Start)),
            rates.Today.YearsTo(periods[^1].End),
        ];
        var firsts = floating.ConvertAll(c =>
            Array.FindIndex(periods, period => period.Start >= swap.Floating.Periods[c.Exercise.FirstFloating].Start)
        );
        var curve = rates.ForwardCurve.Value;
        LmmForward[] forwards =
        [
            .. periods.Select(
                (period, i) =>
                {
                    // A rate that fixes before an exercise into it is taken to fix at that exercise.
                    var fixing = Math.Max(
                        CapFloor.VarianceTime(rates.Index, period, rates.Today),
                        floating[firsts.FindLastIndex(first => first <= i)].Flows.Expiry
                    );
                    var rate =
                        (Math.Exp(curve.LogDiscount(period.Start) - curve.LogDiscount(period.End)) - 1)
                        / period.Accrual;
                    return LmmForward.Of(
                        new OptionPoint(fixing, rates.Index.Caplet.Months / 12.0, rate, rate),
                        period.Accrual,
                        shift
                    );
                }
            ),
        ];
        return new LmmSwaption((OptionType)sign, shift, forwards, [.. floating.Select(Resolve)]);

        List<Coterminal> Payers(double rate) =>
            Coterminal
                .Of(swaption with { Swap = swap with { Direction = Direction.Payer, FixedRate = rate } }, rates)
                .FindAll(c => c.Flows.Expiry > 0);

        LmmExercise Resolve(Coterminal coterminal, int k)
        {
            var ((exercise, flows, legs), first) = (coterminal, firsts[k]);
            var (received, net) = (OnGrid(flows, times, first), OnGrid(struck[k].Flows, times, first));
            var (values, annuities, weights) = (
                new double[times.Length],
                new double[times.Length],
                new double[forwards.Length]
            );
            var (spread, later) = (legs.AsFixedRate(swap.Spread), 0.0);
            for (var i = times.Length - 1; i >= first; i--)
            {
                var annuity = received[i] - net[i];
                (values[i], annuities[i]) = (sign * (received[i] - (swap.FixedRate * annuity)), sign * annuity);
                later += received[i] - ((legs.Forward + spread) * annuity);
                if (i > first)
                    weights[i - 1] = -later * forwards[i - 1].Share / (legs.Annuity * (legs.Forward + shift));
            }

            var option = new OptionPoint(
                flows.Expiry,
                swaption.Underlying(exercise).TenorYears,
                legs.Forward,
                swap.FixedRate - spread
            );
            return new LmmExercise(exercise, option, first, values, annuities, weights);
        }
    }

    private static IEnumerable<Period> Cut(Period period, Rates rates)
    {
        var start = period.Start > rates.Today ? period.Start : rates.Today;
        var days = period.End.DayNumber - start.DayNumber;
        if (days <= 0)
        {
            throw new ValuationException(
                $"the floating period that ends on {period.End:O} is over before the exercise that enters it"
            );
        }
        var count = Math.Max((int)Math.Round(days / (30.4 * rates.Index.Caplet.Months)), 1);
        for (var i = 0; i < count; i++)
        {
            var (from, to) = (start.AddDays(days * i / count), start.AddDays(days * (i + 1) / count));
            yield return new Period(
                period.Fixing.AddDays(days * i / count),
                from,
                to,
                to,
                rates.Index.Floating.DayCount.YearFraction(from, to),
                1
            );
        }
    }

    // A bond between two dates is a linear mix of theirs, which keeps it a martingale.
    private static double[] OnGrid(CashFlows flows, double[] times, int first)
    {
        var (values, i) = (new double[times.Length], first);
        foreach (var (time, value) in flows.Times.Zip(flows.Values))
        {
            while (i < times.Length - 2 && times[i + 1] < time)
                i++;
            var share = (time - times[i]) / (times[i + 1] - times[i]);
            (values[i], values[i + 1]) = (values[i] + ((1 - share) * value), values[i + 1] + (share * value));
        }

        return values;
    }
}
