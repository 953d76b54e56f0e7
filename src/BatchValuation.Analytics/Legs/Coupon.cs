using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>A leg's periods that are still to be paid, in present values.</summary>
/// <param name="Floating">What its index pays, without the margin.</param>
/// <param name="Annuity">What a rate of one pays, notional included.</param>
internal readonly record struct LegValue(double Floating, double Annuity);

/// <summary>
/// How a leg's periods get their rate, before the leg's margin. A flow paid on or before the valuation date is left
/// out.
/// </summary>
internal abstract record Coupon
{
    /// <exception cref="ValuationException">A fixing is missing.</exception>
    public abstract Projection Project(in Period period, Rates rates);

    public abstract LegValue Value(ReadOnlySpan<Period> periods, Outcome<DiscountCurve> discount, Rates rates);

    /// <summary>The adjoint of <see cref="Value"/>, with a weight for each of its two parts.</summary>
    public abstract void AddSlopes(
        ReadOnlySpan<Period> periods,
        Outcome<DiscountCurve> discount,
        double floatingWeight,
        double annuityWeight,
        Gradient gradient
    );

    /// <summary>The period's rate, from fixings as far as they are known and from the forward curve beyond.</summary>
    public virtual double Rate(in Period period, Rates rates) => Project(period, rates).Rate();

    /// <summary>The adjoint of <see cref="Rate"/>, whose value is given.</summary>
    public virtual void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient) =>
        Project(period, gradient.Rates).AddSlopes(rate, weight, gradient);

    /// <summary>Whether the period's rate is known.</summary>
    public virtual bool IsFixed(in Period period, Rates rates) => Project(period, rates).IsFixed;
}
