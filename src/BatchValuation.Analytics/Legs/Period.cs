using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Legs;

/// <summary>One accrual period, on adjusted dates. <c>Fixing</c> lies the spot lag before the start.</summary>
internal readonly record struct Period(
    DateOnly Fixing,
    DateOnly Start,
    DateOnly End,
    DateOnly Payment,
    double Accrual,
    double Notional
)
{
    /// <summary>The present value of a rate of one over the period, notional included.</summary>
    public double Annuity(DiscountCurve discount) => Notional * Accrual * discount.Discount(Payment);
}

internal static class Annuities
{
    /// <summary>Of a period in the market's currency.</summary>
    public static double Annuity(this Rates rates, in Period period) => period.Annuity(rates.DiscountCurve.Value);
}
