using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>The compounding method (ISDA 2021, section 4.9).</summary>
internal enum Compounding
{
    /// <summary>Rate and spread both compound.</summary>
    Straight,

    /// <summary>The interest so far earns the rate without the spread.</summary>
    Flat,

    /// <summary>The spread is simple interest.</summary>
    SpreadExclusive,
}

/// <summary>
/// A term rate that is set several times for one payment. Its rate is net of the spread, which the leg adds.
/// </summary>
/// <param name="Resets">The reset periods of the whole leg.</param>
internal sealed record CompoundedCoupon(TermCoupon Term, Period[] Resets, Compounding Method, double Spread)
    : ComputedCoupon
{
    public override double Rate(in Period period, Rates rates)
    {
        var resets = Within(period);
        return Rate(resets, Array.ConvertAll(resets, reset => Term.Rate(reset, rates)));
    }

    // The rate is linear in each single reset, so one difference is exact.
    public override void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient)
    {
        var resets = Within(period);
        var own = Array.ConvertAll(resets, reset => Term.Rate(reset, gradient.Rates));
        for (var i = 0; i < resets.Length; i++)
        {
            Term.AddRateSlopes(
                resets[i],
                own[i],
                weight * (Rate(resets, [.. own[..i], own[i] + 1, .. own[(i + 1)..]]) - rate),
                gradient
            );
        }
    }

    public override bool IsFixed(in Period period, Rates rates) => Term.IsFixed(Within(period)[^1], rates);

    public Period[] Within(Period period) =>
        Array.FindAll(Resets, reset => reset.Start >= period.Start && reset.End <= period.End);

    private double Rate(Period[] resets, double[] rates)
    {
        var (interest, years) = (0.0, 0.0);
        foreach (var (reset, rate) in resets.Zip(rates))
        {
            var onInterest = Method switch
            {
                Compounding.Straight => interest * (rate + Spread),
                Compounding.Flat => interest * rate,
                _ => (interest - (Spread * years)) * rate,
            };
            (interest, years) = (interest + ((rate + Spread + onInterest) * reset.Accrual), years + reset.Accrual);
        }

        return (interest / years) - Spread;
    }
}
