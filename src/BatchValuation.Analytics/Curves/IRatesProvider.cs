namespace BatchValuation.Analytics.Curves;

/// <summary>What secures a trade: cash in a currency, which earns the rate of a named curve.</summary>
internal readonly record struct Collateral(string Currency, string Curve);

/// <summary>
/// One day's curves and fixings, after Strata's <c>RatesProvider</c>. A curve that it cannot supply is a failure that
/// names it, and reaches only those who read the curve.
/// </summary>
internal interface IRatesProvider
{
    DateOnly Today { get; }

    Outcome<DiscountCurve> Discount(string currency, Collateral collateral);

    Outcome<DiscountCurve> Forward(RateIndex index);

    /// <param name="name">Of an index, of another tenor of it, or of a swap rate.</param>
    Fixings FixingsOf(string name);
}
