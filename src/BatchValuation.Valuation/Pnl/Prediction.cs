using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Risk;

namespace BatchValuation.Valuation.Pnl;

/// <param name="Gross">The sum of its terms without their signs.</param>
/// <param name="Failure">Why there is no amount.</param>
internal readonly record struct Predicted(double? Amount, double Gross, string? Failure = null)
{
    /// <summary>The gamma term where gamma is unstable: anything from none to all of it may be realised.</summary>
    public double UnstableGamma { get; init; }
}

/// <summary>The P&amp;L that an earlier run's buckets, gamma and theta predict, given the moves since.</summary>
internal sealed class Prediction(Pricers earlier, Pricers today, Func<DayMarkets> withEarlierVols)
{
    private readonly Lazy<double[]> _moves = new(() => FactorMoves.Of(earlier, withEarlierVols(), today.Markets));

    /// <summary>A failure here must not cost the trade its explain.</summary>
    public Predicted Of(Holding holding, KnownRisk risk)
    {
        try
        {
            return Sum(holding, risk);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return new Predicted(null, 0, Failure.Of(e).Message);
        }
    }

    private Predicted Sum(Holding holding, KnownRisk risk)
    {
        var (moves, then, now) = (_moves.Value, earlier.RatesOf(holding), today.RatesOf(holding));

        // Theta is for one business day.
        var next = then.Index.Calendar.Advance(then.Today, 1);
        var time = risk.Theta * (now.Today.DayNumber - then.Today.DayNumber) / (next.DayNumber - then.Today.DayNumber);
        var convexity = risk.Gamma is { } gamma and not 0 ? 0.5 * gamma * Math.Pow(ForwardMove(holding, now), 2) : 0;

        var (sum, gross) = (time + convexity, Math.Abs(time) + Math.Abs(convexity));
        for (var i = 0; i < risk.Numbers.Length; i++)
        {
            var term = risk.Amounts[i] * moves[risk.Numbers[i]];
            (sum, gross) = (sum + term, gross + Math.Abs(term));
        }

        return double.IsFinite(sum)
            ? new Predicted(sum + 0.0, gross)
            {
                UnstableGamma = HasUnstableGamma(holding.Product, now.Today) ? convexity : 0,
            }
            : new Predicted(null, 0, "today lacks a curve or vols that it had risk on");
    }

    // Near expiry, gamma holds for tiny moves only. A cap always has a caplet near expiry, whose forward moves
    // differently from the cap's mean forward.
    private static bool HasUnstableGamma(Product? product, DateOnly today) =>
        product is CapFloor or Structure
        || product?.Option?.Exercises.Any(exercise => exercise.Date >= today && exercise.Date < today.AddDays(7))
            == true;

    private static double Forward(in Leg leg, Rates rates) =>
        leg.Value(rates) is { Annuity: > 0 } value ? value.Floating / value.Annuity : 0;

    // The move of the first floating leg's mean forward, in bp, net of the roll that theta already holds.
    private double ForwardMove(Holding holding, Rates now)
    {
        foreach (var leg in holding.LiveProduct(now.Today)?.UnderlyingLegs(now.Today) ?? [])
        {
            if (leg.Coupon is not FixedCoupon)
            {
                return (Forward(leg, now) - Forward(leg, earlier.RolledTo(now.Today).RatesOf(holding)))
                    / RiskFactors.BasisPoint;
            }
        }

        return 0;
    }
}
