using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Engines;

/// <summary>
/// Lets any engine price a straddle as a payer plus a receiver, and an exercise fee as a shift of the strike.
/// </summary>
internal sealed class StraddleAndFeePricer(IPricer plain, Rates rates) : IPricer
{
    private const double StrikeStep = 1e-5;

    public static bool Applies(Product product) => product is Swaption { IsStraddle: true } or Swaption { Fee: not 0 };

    public Price Price(Product product, ulong seed) =>
        Sides((Swaption)product)
            .Select(side => plain.Price(side, seed))
            .Aggregate(
                (payer, receiver) =>
                    payer with
                    {
                        Npv = payer.Npv + receiver.Npv,
                        StdError = payer.StdError + receiver.StdError,
                        Notices = [.. payer.Notices.Union(receiver.Notices)],
                    }
            );

    public double Npv(Product product, ulong seed) => Sides((Swaption)product).Sum(side => plain.Npv(side, seed));

    public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed)
    {
        var swaption = (Swaption)product;
        if (swaption.Fee != 0)
        {
            var byFeeRate = Sides(swaption)
                .Sum(side => Differences.Slope(by => plain.Npv(WithWorseStrike(side, by), seed), StrikeStep));
            var (exercise, feeRate) = (swaption.Exercises[0], FeeAsRate(swaption));
            var leg = swaption.Underlying(exercise).Fixed;
            gradient.AddFlow(exercise.Date, byFeeRate * feeRate);
            leg.AddSlopes(0, -byFeeRate * feeRate / leg.Value(rates).Annuity, gradient);
        }

        return Sides(swaption)
            .Select(side => plain.Risk(side, risk, gradient, seed))
            .Aggregate((payer, receiver) => payer + receiver);
    }

    private static Swaption WithWorseStrike(Swaption side, double by) =>
        side with
        {
            Swap = side.Swap with { FixedRate = side.Swap.FixedRate + ((int)side.Swap.Direction * by) },
        };

    // The fee as a rate on the fixed leg, at today's annuity.
    private double FeeAsRate(Swaption swaption) =>
        swaption.Fee == 0
            ? 0
            : swaption.Fee
                * rates.Discount(swaption.Exercises[0].Date)
                / swaption.Underlying(swaption.Exercises[0]).Fixed.Value(rates).Annuity;

    private IEnumerable<Swaption> Sides(Swaption swaption)
    {
        var own = swaption with { IsStraddle = false, Fee = 0 };
        Swaption[] sides = swaption.IsStraddle ? [own, own with { Swap = own.Swap.Opposite() }] : [own];
        return sides.Select(side => WithWorseStrike(side, FeeAsRate(swaption)));
    }
}
