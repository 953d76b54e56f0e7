using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A strip of options on the index: calls for a cap, puts for a floor.</summary>
internal sealed record CapFloor(Leg Leg) : Product
{
    public CapFloor(LegTerms terms, OptionType type, double strike)
        : this(terms.CapletLeg(), type, strike) { }

    public CapFloor(Leg floating, OptionType type, double strike)
        : this(floating with { Margin = -strike, Payoff = type == OptionType.Call ? Payoff.Caplet : Payoff.Floorlet })
    { }

    public OptionType Type => Leg.Payoff == Payoff.Caplet ? OptionType.Call : OptionType.Put;

    public double Strike => -Leg.Margin;

    public override Leg[] Legs => [Leg];

    public override string Description => Type == OptionType.Call ? "a cap" : "a floor";

    /// <summary>
    /// The years over which a caplet's rate still moves. A term rate stops at its fixing. A compounded rate's vol
    /// decays linearly through its period (Lyashenko and Mercurio, 2019).
    /// </summary>
    public static double VarianceTime(RateIndex index, in Period period, DateOnly today)
    {
        if (!index.IsOvernight)
            return Math.Max(today.YearsTo(period.Fixing), 0);
        var (start, end) = (today.YearsTo(period.Start), today.YearsTo(period.End));
        if (start >= 0)
            return start + ((end - start) / 3);
        return end <= 0 ? 0 : end * end * end / (3 * (end - start) * (end - start));
    }

    public override bool HasExpired(DateOnly today) => Leg.LastPayment <= today;
}
