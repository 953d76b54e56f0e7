using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Analytics.Curves;

/// <summary>A swap's legs today. An annuity is the value of a rate of one on that leg, notional included.</summary>
/// <param name="Floating">The floating leg without its spread.</param>
internal readonly record struct SwapValue(double Annuity, double Floating, double FloatingAnnuity)
{
    /// <summary>The par rate without the spread: the rate on which vols are quoted.</summary>
    public double Forward => Floating / Annuity;

    /// <summary>A floating spread as a rate on the fixed leg.</summary>
    public double AsFixedRate(double spread) => spread * FloatingAnnuity / Annuity;

    public double Npv(Swap swap) => (int)swap.Direction * (Floating + (swap.Spread * FloatingAnnuity) - (swap.FixedRate * Annuity));
}

/// <summary>Present values of legs. A flow paid on or before the valuation date is left out.</summary>
internal static class LegValues
{
    public static SwapValue Value(this Rates rates, Swap swap)
    {
        var (floating, floatingAnnuity) = rates.FloatingLeg(swap.Floating);
        return new SwapValue(rates.Annuity(swap.Fixed), floating, floatingAnnuity);
    }

    public static double Annuity(this Rates rates, ReadOnlySpan<Period> periods)
    {
        var sum = 0.0;
        foreach (ref readonly var period in periods)
        {
            if (period.Payment > rates.Today)
                sum += rates.Annuity(period);
        }

        return sum;
    }

    public static double Annuity(this Rates rates, in Period period) => period.Notional * period.Accrual * rates.Discount(period.Payment);

    public static (double Value, double Annuity) FloatingLeg(this Rates rates, ReadOnlySpan<Period> periods)
    {
        var (value, annuity) = (0.0, 0.0);
        foreach (ref readonly var period in periods)
        {
            if (period.Payment <= rates.Today)
                continue;
            var weight = rates.Annuity(period);
            value += weight * rates.Rate(period);
            annuity += weight;
        }

        return (value, annuity);
    }
}
