using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Instruments;

/// <summary>A swap's legs today. An annuity is the value of a rate of one on that leg, notional included.</summary>
/// <param name="Floating">The floating leg without its spread.</param>
internal readonly record struct SwapValue(double Annuity, double Floating, double FloatingAnnuity)
{
    /// <summary>The par rate without the spread: the rate on which vols are quoted.</summary>
    public double Forward => Floating / Annuity;

    /// <summary>A floating spread as a rate on the fixed leg.</summary>
    public double AsFixedRate(double spread) => spread * FloatingAnnuity / Annuity;

    public double Npv(Swap swap) =>
        (int)swap.Direction * (Floating + (swap.Spread * FloatingAnnuity) - (swap.FixedRate * Annuity));
}

internal static class SwapValues
{
    public static SwapValue Value(this Rates rates, Swap swap)
    {
        var (floating, floatingAnnuity) = swap.Floating.Value(rates);
        return new SwapValue(swap.Fixed.Value(rates).Annuity, floating, floatingAnnuity);
    }

    /// <summary>The adjoint of <see cref="SwapValue.Forward"/>.</summary>
    public static void AddParRate(this Gradient gradient, Swap swap, SwapValue legs, double weight)
    {
        swap.Floating.AddSlopes(weight / legs.Annuity, 0, gradient);
        swap.Fixed.AddSlopes(0, -weight * legs.Forward / legs.Annuity, gradient);
    }
}
