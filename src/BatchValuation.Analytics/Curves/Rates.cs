namespace BatchValuation.Analytics.Curves;

/// <summary>The curves and fixings of one index on one day. A missing curve fails only what needs it.</summary>
internal sealed record Rates(
    DateOnly Today,
    RateIndex Index,
    Outcome<DiscountCurve> DiscountCurve,
    Outcome<DiscountCurve> ForwardCurve,
    Fixings Fixings
)
{
    public double Discount(DateOnly date) => DiscountCurve.Value.Discount(date);

    /// <exception cref="ValuationException">It is missing.</exception>
    public double Fixing(DateOnly date) =>
        Fixings.On(date) ?? throw new ValuationException($"the {Index.Name} fixing of {date:O} is missing");
}
