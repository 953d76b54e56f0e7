using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>The index that a basis swap is against.</summary>
internal sealed record OtherIndex(RateIndex Index, CurveHandle Forward, Fixings Fixings);

/// <summary>The spread that makes a leg on the curve being built worth as much as a leg on another index.</summary>
/// <param name="Spread">
/// The leg that pays the spread: the one on this curve, or the fixed leg if it is quoted as two swaps.
/// </param>
internal sealed record BasisQuote(
    CurveTerm Term,
    double Quote,
    Leg Own,
    Leg Other,
    Leg Spread,
    ParConvention Convention,
    OtherIndex Against
) : CurveInstrument(CurveInstrumentType.Basis, Term, Quote, Own.LastPayment)
{
    public override DateOnly End => Own.Periods[^1].End;

    public override IEnumerable<CurveHandle> Reads =>
        Convention.Discount is { } other ? [other, Against.Forward] : [Against.Forward];

    public static BasisQuote Create(
        CurveTerm term,
        double quote,
        DateOnly today,
        ParConvention convention,
        OtherIndex against,
        bool isTwoSwaps
    )
    {
        var terms = CurveInstruments.SwapTerms(convention.Index, term, today);
        var own = terms.FloatingLeg();
        return new BasisQuote(
            term,
            quote,
            own,
            (terms with { Index = against.Index }).FloatingLeg(),
            isTwoSwaps ? terms.FixedLeg() : own,
            convention,
            against
        );
    }

    public override double Implied(DiscountCurve curve)
    {
        var rates = RatesOn(curve);
        return (Other.Npv(rates) - Own.Npv(rates)) / Spread.Value(rates).Annuity;
    }

    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var gradient = new Gradient(RatesOn(curve));
        var annuity = Spread.Value(gradient.Rates).Annuity;
        Other.AddSlopes(1 / annuity, 0, gradient);
        Own.AddSlopes(-1 / annuity, 0, gradient);
        Spread.AddSlopes(0, -Implied(curve) / annuity, gradient);
        return QuoteSlopes.Of(curve, gradient);
    }

    private Rates RatesOn(DiscountCurve curve) =>
        Convention.RatesOn(curve, new IndexCurve(Against.Index, Against.Forward.Curve, Against.Fixings));
}
