using System.Runtime.CompilerServices;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A period's rate as <c>Known + Scale * P(From) / P(To)</c> on the forward curve. Scale is zero once the rate is
/// fixed.
/// </summary>
internal readonly record struct Projection(double Known, double Scale, DateOnly From, DateOnly To)
{
    public bool IsFixed => Scale == 0;

    /// <param name="date">The date up to which it has accrued, or its start if it fixes in advance.</param>
    public static Projection Fixed(double rate, DateOnly date) => new(rate, 0, date, date);

    /// <summary>
    /// The simple rate of a period that has grown by so much, and grows on the curve from a date to its end.
    /// </summary>
    public static Projection Growing(in Period period, double growth, DateOnly from) =>
        new(-1 / period.Accrual, growth / period.Accrual, from, period.End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rate(Rates rates)
    {
        if (IsFixed)
            return Known;

        var curve = rates.ForwardCurve.Value;
        return Known + (Scale * curve.Discount(From) / curve.Discount(To));
    }

    /// <summary>Adds the derivatives of the rate, whose value is given, times a weight.</summary>
    public void AddSlopes(double rate, double weight, Gradient gradient)
    {
        if (!IsFixed)
            gradient.AddGrowth(From, To, weight * (rate - Known));
    }
}
