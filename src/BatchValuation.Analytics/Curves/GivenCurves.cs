namespace BatchValuation.Analytics.Curves;

internal readonly record struct IndexCurve(RateIndex Index, DiscountCurve Forward, Fixings Fixings);

/// <summary>
/// Provides curves that are at hand, such as a bootstrap's trial curves, in the first index's currency.
/// </summary>
internal sealed class GivenCurves(DiscountCurve discount, params IndexCurve[] indices) : IRatesProvider
{
    public DateOnly Today => discount.Today;

    /// <summary>For the market of the first index.</summary>
    public Rates Rates => new(this, indices[0].Index, Collateral);

    private Collateral Collateral => new(indices[0].Index.Currency, discount.Name);

    public Outcome<DiscountCurve> Discount(string currency, Collateral collateral) =>
        currency == Collateral.Currency && collateral == Collateral
            ? discount
            : Outcome.Failed<DiscountCurve>(
                $"no curve discounts {currency} under collateral that earns {collateral.Curve}"
            );

    public Outcome<DiscountCurve> Forward(RateIndex index) =>
        Find(index.Name)?.Forward ?? Outcome.Failed<DiscountCurve>($"no curve forecasts {index.Name}");

    public Fixings FixingsOf(string name) => Find(name)?.Fixings ?? Fixings.None;

    private IndexCurve? Find(string name)
    {
        foreach (var given in indices)
        {
            if (given.Index.Name == name)
                return given;
        }

        return null;
    }
}
