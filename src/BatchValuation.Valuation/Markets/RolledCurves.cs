using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// Curves rolled to a later day, in the place of that day's quotes. It carries the curves themselves, since their
/// pillars would not rebuild a smooth curve exactly.
/// </summary>
internal sealed class RolledCurves(DiscountCurve[] curves) : List<CurveQuote>(curves.SelectMany(Pillars))
{
    public BootstrappedCurve[] Built { get; } =
        Array.ConvertAll(curves, curve => new BootstrappedCurve(curve, [.. Pillars(curve).Select(Point)]));

    private static PointQuote Point(CurveQuote quote) =>
        new(quote.Instrument, quote.Tenor, quote.DiscountFactor!.Value, quote.End(), quote.Date);

    private static IEnumerable<CurveQuote> Pillars(DiscountCurve curve) =>
        curve.Pillars.Select(pillar => new CurveQuote(
            curve.Today,
            curve.Name,
            CurveInstrumentType.Discount,
            new CurveTerm(null, default, pillar),
            null,
            curve.Discount(pillar)
        ));
}
