using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pricing;

/// <summary>Works out, on an exercise date's market, whether exercising was best.</summary>
/// <param name="recent">The markets of that date and of the days just before it, the latest first.</param>
internal sealed class ExerciseJudge(DateOnly date, IEnumerable<Pricers> recent)
{
    /// <summary>How many calendar days back a market is sought for a date that has none.</summary>
    public const int Days = 7;

    // No rate moves this far in those few days, so an older market decides such an option just as surely.
    private const double FarOutOfTheMoney = 0.005;

    public ExerciseCheck Check(Trade trade)
    {
        string? firstFailure = null;
        foreach (var pricers in recent)
        {
            var quoted = pricers.Markets.Data.Date;
            var caveat = quoted == date ? null : $"it was judged on the quotes of {quoted:O}";
            var check = Outcome.Of(() => Check(trade, caveat is null ? pricers : pricers.RolledTo(date), caveat));
            if (check.OrNull is { } found)
                return found;

            firstFailure ??= check.Failure!.Message;
        }

        return new ExerciseCheck(null, false) { Caveat = firstFailure ?? "there are no quotes for that date" };
    }

    private ExerciseCheck Check(Trade trade, Pricers pricers, string? caveat)
    {
        var product = pricers.Resolve(trade);
        var (option, rates) = (product.Option!, pricers.Markets[trade.Market()].Rates);
        if (!Array.Exists(option.Exercises, exercise => exercise.Date == date))
            throw new ValuationException("its version of that day had no such exercise date");
        var (gain, annuity) = Gain(
            option with
            {
                Exercises = [Array.Find(option.Exercises, exercise => exercise.Date == date)],
            },
            rates
        );
        if (StraddleAndFeePricer.Applies(option))
        {
            var net = (option.IsStraddle ? Math.Abs(gain) : gain) - option.Fee;
            var isClear = Math.Abs(net) > FarOutOfTheMoney * annuity && net < 0;
            return new ExerciseCheck(net, net > 0)
            {
                Caveat = isClear ? null : caveat,
                IsOpposite = option.IsStraddle && gain < 0,
            };
        }

        var later = option with { Exercises = Array.FindAll(option.Exercises, exercise => exercise.Date > date) };
        if (!(gain > 0) || later.Exercises.Length == 0)
            return new ExerciseCheck(gain, gain > 0) { Caveat = gain < -FarOutOfTheMoney * annuity ? null : caveat };

        var held = (int)trade.Position * pricers.Npv(trade, later);
        return new ExerciseCheck(gain, gain >= held) { Caveat = caveat };
    }

    private static (double Gain, double Annuity) Gain(Swaption european, Rates rates)
    {
        var swap = european.Underlying(european.Exercises[0]);
        var legs = rates.Value(swap);
        if (european.Settlement != Settlement.CashParYield)
            return (legs.Npv(swap), legs.Annuity);

        var (option, annuity) = VanillaEngine.ToOptionOnForward(european, swap, legs, rates);
        return ((int)swap.Direction * annuity * (option.Forward - option.Strike), annuity);
    }
}
