using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>A deposit or an FRA. Both are forecast, even when today's fixing is known.</summary>
internal sealed record SimpleRateQuote(
    CurveInstrumentType Type,
    CurveTerm Term,
    double Quote,
    DateOnly Start,
    DateOnly Pillar,
    double Accrual
) : CurveInstrument(Type, Term, Quote, Pillar)
{
    public override double Implied(DiscountCurve curve) =>
        (Math.Exp(curve.LogDiscount(Start) - curve.LogDiscount(Pillar)) - 1) / Accrual;

    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var slopes = new double[curve.PillarCount];
        curve.AddPillarSensitivity(Start, Quote + (1 / Accrual), slopes);
        curve.AddPillarSensitivity(Pillar, -Quote - (1 / Accrual), slopes);
        return new QuoteSlopes(slopes);
    }
}
