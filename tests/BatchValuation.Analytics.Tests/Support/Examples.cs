using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Support;

/// <summary>
/// Indices and a small synthetic market. The QuantLib figures in the tests were computed on the same ones.
/// </summary>
internal static class Examples
{
    private static readonly LegConvention Yearly360 = new(12, DayCount.Act360);
    private static readonly LegConvention Yearly365 = new(12, DayCount.Act365F);

    public static RateIndex Euribor { get; } =
        new(
            "EUR-EURIBOR-6M",
            "EUR",
            Calendars.Target,
            false,
            2,
            new(6, DayCount.Act360),
            new(12, DayCount.Thirty360),
            0
        );

    public static RateIndex Estr { get; } = new("EUR-ESTR", "EUR", Calendars.Target, true, 2, Yearly360, Yearly360, 1);

    public static RateIndex Sofr { get; } = new("USD-SOFR", "USD", Calendars.UsSofr, true, 2, Yearly360, Yearly360, 2);

    public static RateIndex Sonia { get; } =
        new("GBP-SONIA", "GBP", Calendars.London, true, 0, Yearly365, Yearly365, 0);

    public static DateOnly Today { get; } = new(2024, 3, 19);

    public static SabrSettings NormalSabr { get; } = new(SabrFormula.Normal, SabrMethod.PinAtm, 0, 0);

    public static RateIndex IndexNamed(string name) =>
        new[] { Euribor, Estr, Sofr, Sonia }.Single(index => index.Name == name);

    public static DateOnly Day(string text) => DateOnly.ParseExact(text, "yyyy-MM-dd");

    public static LegTerms Terms(RateIndex index, string start, string end, double step = 0) =>
        new(index, Day(start), Day(end), 1e6, step);

    public static Rates RatesOf(RateIndex index, DiscountCurve discount, DiscountCurve forward, Fixings fixings) =>
        new GivenCurves(discount, new IndexCurve(index, forward, fixings)).Rates;

    /// <summary>Zero rates at 1, 5 and 30 years, and a fixing on every business day before today.</summary>
    public static Rates Sloped(RateIndex index) =>
        RatesOf(index, Curve(Today, 0.02, 0.025, 0.03), Curve(Today, 0.024, 0.028, 0.032), History(index, Today));

    /// <summary>
    /// Discounting at 2% and forecasting at 3%, continuously compounded, so that values can be worked by hand.
    /// </summary>
    public static Rates Flat(RateIndex index, DateOnly today, Fixings? fixings = null) =>
        RatesOf(
            index,
            Curve(today, 0.02, 0.02, 0.02),
            Curve(today, 0.03, 0.03, 0.03),
            fixings ?? History(index, today)
        );

    /// <summary>
    /// 2% plus a basis point for each day of the month, on the business days of the three years before a date.
    /// </summary>
    public static Fixings History(RateIndex index, DateOnly before) =>
        new([
            .. Enumerable
                .Range(1, 1100)
                .Select(i => before.AddDays(-i))
                .Where(index.Calendar.IsBusinessDay)
                .Select(d => (d, 0.02 + (1e-4 * d.Day))),
        ]);

    public static Market WithoutVols(Rates rates) =>
        new(rates, Outcome.Failed<SabrCube>("no swaption vols"), Outcome.Failed<CapletSurface>("no cap vols"));

    public static Price PriceAt(Vol vol, Product product, Rates rates) =>
        PriceBy(new VolSource.Constant(vol), product, WithoutVols(rates));

    public static Price PriceBy(VolSource vols, Product product, Market market) =>
        new VanillaEngine(vols).Bind(market).Price(product, 0);

    public static double Between(this Random random, double lower, double upper) =>
        lower + ((upper - lower) * random.NextDouble());

    public static double LogBetween(this Random random, double lower, double upper) =>
        Math.Exp(random.Between(Math.Log(lower), Math.Log(upper)));

    private static DiscountCurve Curve(DateOnly today, params double[] zeros)
    {
        DateOnly[] pillars = [today.AddYears(1), today.AddYears(5), today.AddYears(30)];
        return new DiscountCurve(
            "test",
            today,
            pillars,
            [.. pillars.Zip(zeros, (pillar, zero) => -zero * (pillar.DayNumber - today.DayNumber) / 365)]
        );
    }

    public static Bond FixedBond(LegTerms terms, double coupon) => new(terms.FixedLeg(coupon));

    public static Bond FloatingBond(LegTerms terms, double spread) => new(terms.FloatingLeg(spread));

    public static Leg FloatingOver(Period[] periods, RateIndex? index = null) =>
        new((index ?? Euribor).Currency, FloatingCoupon.On(index ?? Euribor), periods, 0);

    /// <summary>A swap with the same periods on both legs.</summary>
    public static Swap PayerOver(Period[] periods, double rate, RateIndex? index = null) =>
        new(
            new Leg((index ?? Euribor).Currency, FixedCoupon.Instance, periods, rate, -1),
            FloatingOver(periods, index),
            0.5
        );

    /// <summary>A period's rate on the index's own coupon.</summary>
    public static double Rate(this Rates rates, Period period) => FloatingCoupon.On(rates.Index).Rate(period, rates);
}
