using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Tests.Curves;

/// <summary>A Euribor market whose provider also forecasts ESTR. All three curves are flat, with one pillar.</summary>
public class RatesTests
{
    private static readonly DateOnly Pillar = Today.AddDays(3650);
    private static readonly DiscountCurve Discount = Level("discount", 0.02);
    private static readonly DiscountCurve EstrCurve = Level("estr", 0.04);

    private static readonly Rates Market = new GivenCurves(
        Discount,
        new IndexCurve(Euribor, Level("euribor", 0.03), Fixings.None),
        new IndexCurve(Estr, EstrCurve, Fixings.None)
    ).Rates;

    // From one year to two, on a notional of one.
    private static readonly Period[] Year =
    [
        new(Today.AddDays(365), Today.AddDays(365), Today.AddDays(730), Today.AddDays(730), 1, 1),
    ];

    [Fact]
    public void Leg_OnAnotherIndex_IsForecastOnThatCurve_AndHasItsRiskThere()
    {
        var (leg, gradient) = (FloatingOver(Year, Estr), new Gradient(Market));

        leg.AddNpvSlopes(gradient);

        // The log discount factor of year t is t / 10 of the pillar's.
        var npv = (Math.Exp(0.04) - 1) * Math.Exp(-2 * 0.02);
        Expect.Near(npv, leg.Npv(Market), 1e-15);
        Assert.Equal([Discount, EstrCurve], gradient.Curves.ToArray().Select(slopes => slopes.Curve));
        Expect.Near(0.2 * npv, gradient.ByPillar(Discount)[0], 1e-15);
        Expect.Near(-0.1 * Math.Exp(0.04 - (2 * 0.02)), gradient.ByPillar(EstrCurve)[0], 1e-15);
    }

    [Fact]
    public void Leg_WhoseCurveIsNotProvided_FailsByName()
    {
        var inDollars = new Leg("USD", FixedCoupon.Instance, Year, 0.01);
        var onSonia = FloatingOver(Year, Sonia) with { Currency = "EUR" };

        Assert.Contains("discounts USD", Assert.Throws<ValuationException>(() => inDollars.Npv(Market)).Message);
        Assert.Contains("forecasts GBP-SONIA", Assert.Throws<ValuationException>(() => onSonia.Npv(Market)).Message);
    }

    private static DiscountCurve Level(string name, double rate) => new(name, Today, [Pillar], [-10 * rate]);
}
