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
    public Rates RatesOn(DiscountCurve curve) =>
        new(curve.Today, Convention.Index, Convention.Discount ?? curve, curve, Convention.Fixings);

    public override double Implied(DiscountCurve curve) => RatesOn(curve).Value(Swap).Forward;

    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var rates = RatesOn(curve);
        var gradient = new Gradient(rates);
        gradient.AddParRate(Swap, rates.Value(Swap), 1);
        var slopes = gradient.ByForwardPillar.ToArray();
        if (Convention.Discount is { } other)
            return new QuoteSlopes(slopes, other, gradient.ByDiscountPillar.ToArray());

        Gradient.AddScaled(slopes, gradient.ByDiscountPillar, 1);
        return new QuoteSlopes(slopes);
    }
}
