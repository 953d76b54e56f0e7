using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>A par swap, valued exactly as a trade would be.</summary>
internal sealed record SwapQuote(
    CurveInstrumentType Type,
    CurveTerm Term,
    double Quote,
    Swap Swap,
    ParConvention Convention
) : CurveInstrument(Type, Term, Quote, Swap.Floating.LastPayment)
{
    public override DateOnly End => Swap.Floating.Periods[^1].End;

    public override IEnumerable<CurveHandle> Reads => Convention.Discount is { } other ? [other] : [];

    public override double Implied(DiscountCurve curve) => Convention.RatesOn(curve).Value(Swap).Forward;

    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var rates = Convention.RatesOn(curve);
        var gradient = new Gradient(rates);
        gradient.AddParRate(Swap, rates.Value(Swap), 1);
        return QuoteSlopes.Of(curve, gradient);
    }
}
