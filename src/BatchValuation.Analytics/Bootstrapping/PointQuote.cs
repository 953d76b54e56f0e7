using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>A zero rate or a discount factor.</summary>
internal sealed record PointQuote(
    CurveInstrumentType Type,
    CurveTerm Term,
    double Quote,
    DateOnly Pillar,
    DateOnly Today
) : CurveInstrument(Type, Term, Quote, Pillar)
{
    public override double? LogDiscount =>
        Type == CurveInstrumentType.Zero ? -Quote * Today.YearsTo(Pillar) : Math.Log(Quote);

    public override double Implied(DiscountCurve curve) =>
        Type == CurveInstrumentType.Zero ? curve.ZeroRate(Pillar) : curve.Discount(Pillar);

    /// <summary>A discount factor is moved as its zero rate.</summary>
    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var slopes = new double[curve.PillarCount];
        curve.AddPillarSensitivity(Pillar, -1 / curve.Today.YearsTo(Pillar), slopes);
        return new QuoteSlopes(slopes);
    }
}
