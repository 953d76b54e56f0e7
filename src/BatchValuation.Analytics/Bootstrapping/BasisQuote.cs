using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>The index that a basis swap is against.</summary>
internal sealed record OtherIndex(RateIndex Index, CurveHandle Forward, Fixings Fixings);

/// <summary>The spread that makes a leg on the curve being built worth as much as a leg on another index.</summary>
/// <param name="Spread">The leg that pays it: the curve's own, or the fixed leg of two swaps whose rates differ by it.</param>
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
        var rates = Convention.RatesOn(curve);
        return (Other.Npv(OtherRates(rates)) - Own.Npv(rates)) / Spread.Value(rates).Annuity;
    }

    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var rates = Convention.RatesOn(curve);
        var (own, other, annuity) = (new Gradient(rates), new Gradient(OtherRates(rates)), Spread.Value(rates).Annuity);
        Other.AddSlopes(1 / annuity, 0, other);
        Own.AddSlopes(-1 / annuity, 0, own);
        Spread.AddSlopes(0, -Implied(curve) / annuity, own);
        return QuoteSlopes.Of(curve, own, other);
    }

    private Rates OtherRates(Rates own) =>
        own with
        {
            Index = Against.Index,
            ForwardCurve = Against.Forward.Curve,
            Fixings = Against.Fixings,
        };
}
