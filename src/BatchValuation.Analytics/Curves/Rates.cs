namespace BatchValuation.Analytics.Curves;

/// <summary>
/// A provider as the pricers of one market use it, under one collateral. It looks that market's curves up once, since
/// nearly every cash flow reads them. An engine may replace either, to bump it or to put in its model's own.
/// </summary>
internal sealed record Rates
{
    private readonly IRatesProvider _provider;
    private readonly Collateral _collateral;
    private readonly Fixings _fixings;

    public Rates(IRatesProvider provider, RateIndex index, Collateral collateral)
    {
        (_provider, Index, _collateral) = (provider, index, collateral);
        Today = provider.Today;
        DiscountCurve = provider.Discount(index.Currency, collateral);
        ForwardCurve = provider.Forward(index);
        _fixings = provider.FixingsOf(index.Name);
    }

    public DateOnly Today { get; }

    public RateIndex Index { get; }

    /// <summary>For the market's currency.</summary>
    public Outcome<DiscountCurve> DiscountCurve { get; init; }

    /// <summary>For the market's index.</summary>
    public Outcome<DiscountCurve> ForwardCurve { get; init; }

    public Outcome<DiscountCurve> DiscountCurveOf(string currency) =>
        currency == Index.Currency ? DiscountCurve : _provider.Discount(currency, _collateral);

    public Outcome<DiscountCurve> ForwardCurveOf(RateIndex index) =>
        index.Name == Index.Name ? ForwardCurve : _provider.Forward(index);

    /// <inheritdoc cref="IRatesProvider.FixingsOf"/>
    public Fixings FixingsOf(string name) => name == Index.Name ? _fixings : _provider.FixingsOf(name);

    /// <summary>The discount factor in the market's currency.</summary>
    public double Discount(DateOnly date) => DiscountCurve.Value.Discount(date);

    /// <exception cref="ValuationException">It is missing.</exception>
    public double Fixing(string name, DateOnly date) =>
        FixingsOf(name).On(date) ?? throw new ValuationException(Failure.MissingFixing(name, date));
}
