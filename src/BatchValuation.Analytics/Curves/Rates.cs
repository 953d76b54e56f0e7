namespace BatchValuation.Analytics.Curves;

/// <summary>A day's rates beyond those of one index.</summary>
internal interface IRateSource
{
    /// <summary>Under any name, of an index or not.</summary>
    Fixings FixingsOf(string name);

    /// <summary>Another index's forecasts, discounted as the given rates are.</summary>
    Rates Forecasting(string index, Rates discounting);
}

/// <summary>The curves and fixings of one index on one day. A missing curve fails only what needs it.</summary>
internal sealed record Rates(
    DateOnly Today,
    RateIndex Index,
    Outcome<DiscountCurve> DiscountCurve,
    Outcome<DiscountCurve> ForwardCurve,
    Fixings Fixings
)
{
    public IRateSource? Others { get; init; }

    public double Discount(DateOnly date) => DiscountCurve.Value.Discount(date);

    /// <exception cref="ValuationException">It is missing.</exception>
    public double Fixing(DateOnly date) =>
        Fixings.On(date) ?? throw new ValuationException(Failure.MissingFixing(Index.Name, date));

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public Rates Forecasting(string index) =>
        Others?.Forecasting(index, this) ?? throw new ValuationException($"there are no rates of {index}");

    public double? FixingOf(string name, DateOnly date) => Others?.FixingsOf(name).On(date);
}
