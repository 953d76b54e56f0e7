using System.Runtime.CompilerServices;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A period's rate as <c>Known + Scale * P(From) / P(To)</c> on its index's forward curve. Scale is zero once the rate
/// is fixed.
/// </summary>
internal readonly record struct Projection(double Known, double Scale, DateOnly From, DateOnly To)
{
    private Outcome<DiscountCurve>? ForwardCurve { get; init; }

    public bool IsFixed => Scale == 0;

    /// <param name="date">The date up to which it has accrued, or its start if it fixes in advance.</param>
    public static Projection Fixed(double rate, DateOnly date) => new(rate, 0, date, date);

    /// <summary>
    /// The simple rate of a period that has compounded by a factor up to a date, and is forecast from there.
    /// </summary>
    public static Projection Forecast(Outcome<DiscountCurve> forward, in Period period, double growth, DateOnly from) =>
        new(-1 / period.Accrual, growth / period.Accrual, from, period.End) { ForwardCurve = forward };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rate()
    {
        if (IsFixed)
            return Known;

        var curve = ForwardCurve!.Value;
        return Known + (Scale * curve.Discount(From) / curve.Discount(To));
    }

    /// <summary>The adjoint of <see cref="Rate"/>, whose value is given.</summary>
    public void AddSlopes(double rate, double weight, Gradient gradient)
    {
        if (!IsFixed)
            gradient.AddGrowth(ForwardCurve!.Value, From, To, weight * (rate - Known));
    }
}
