using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Tests.Markets;

public class CurveInterpolationTests
{
    private const string Meetings =
        """ "Meetings": ["2024-12-18", "2025-02-05", "2025-05-14"], "Interpolation": "log-cubic" """;
    private const string Turn = """ "Turns": [{ "From": "2024-12-31", "To": "2025-01-02", "Bp": 25 }] """;
    private static readonly Case Reference = Case.Reference("curves");

    [Theory]
    [InlineData(""" "Interpolation": "log-linear" """)]
    [InlineData(""" "Interpolation": "linear-zero" """)]
    [InlineData(""" "Interpolation": "log-cubic" """)]
    [InlineData(""" "Interpolation": "monotone-convex" """)]
    [InlineData($"""{Meetings}, {Turn}, "Basis": "two-swaps" """)]
    public void Dv01_AgreesWithReruns_AndAQuotedSwapHasOneBucket(string shape)
    {
        var market = Shaped(shape);
        market.AssertDv01();

        var quoted = Day.Booked("type=swap;direction=payer;start=2024-11-11;end=2031-11-11", "strike=0.025299");
        var risk = (market with { Trades = quoted }).Stored();
        Assert.Equal(0, risk.Prices["T0"].Npv!.Value, 1e-4);
        Assert.Equal(risk.Prices["T0"].Dv01!.Value, risk.Bucket("T0", RiskMeasure.Dv01, Day.Euribor, "7Y"), 1e-6);
    }

    [Fact]
    public void Dv01_CurvesThatNeedEachOther_AgreesWithReruns() =>
        (
            Reference with
            {
                Settings = """{ "Markets": { "EUR-ESTR": { "DiscountCurve": "EUR-EURIBOR-3M" } } }""",
            }
        ).AssertDv01(quote => quote.Curve.StartsWith("EUR", StringComparison.Ordinal));

    // The curve with which Hagan and West (2006) show a cubic spline's negative forward rates.
    [Theory]
    [InlineData(Interpolation.MonotoneConvex, true)]
    [InlineData(Interpolation.LogCubic, false)]
    internal void Forwards_AreContinuous_AndPositiveIfMonotoneConvex(Interpolation interpolation, bool staysPositive)
    {
        (int Days, double Zero)[] points =
        [
            (36, 0.081),
            (365, 0.07),
            (1460, 0.044),
            (3285, 0.07),
            (7300, 0.04),
            (10950, 0.03),
        ];
        var curve = new DiscountCurve(
            "C",
            Day.Today,
            [.. points.Select(p => Day.Today.AddDays(p.Days))],
            [.. points.Select(p => -p.Zero * p.Days / 365)],
            new CurveShape(interpolation)
        );

        var forwards = Enumerable.Range(0, 12000).Select(day => Forward(curve, Day.Today.AddDays(day))).ToList();

        Assert.Equal(staysPositive, forwards.Min() >= -1e-12);
        Assert.InRange(forwards.Zip(forwards[1..], (a, b) => Math.Abs(a - b)).Max(), 0, 0.002);
    }

    [Fact]
    public void Forwards_AreFlatBetweenMeetings_SaveForTheTurn()
    {
        var day = Shaped($"{Meetings}, {Turn}").Day();
        var curve = day.Markets["EUR-ESTR"].Rates.ForwardCurve.Value;
        var level = Forward(curve, new(2024, 12, 18));

        Assert.Equal(level, Forward(curve, new(2025, 2, 4)), 1e-12);
        Assert.Equal(level + 0.0025, Forward(curve, new(2024, 12, 31)), 1e-12);
        Assert.NotEqual(Forward(curve, new(2030, 2, 4)), Forward(curve, new(2030, 2, 5)), 1e-8);
    }

    [Fact]
    public void RolledCurve_KeepsItsForwards()
    {
        var (markets, later) = (Reference.Day().Markets, new DateOnly(2025, 1, 6));

        var rolled = new DayMarkets(markets.RolledTo(later), markets.Settings);

        Assert.All([Day.Euribor, "EUR-ESTR", "USD-SOFR"], index =>
            Assert.Equal(
                Forward(markets[index].Rates.ForwardCurve.Value, later.AddDays(9)),
                Forward(rolled[index].Rates.ForwardCurve.Value, later.AddDays(9)),
                1e-12
            )
        );
    }

    private static double Forward(DiscountCurve curve, DateOnly day) =>
        365 * (curve.LogDiscount(day) - curve.LogDiscount(day.AddDays(1)));

    private static Case Shaped(string shape) =>
        Reference with
        {
            Settings =
                $"{{ \"Curves\": {{ {string.Join(',', Reference.Data.Curves.Select(q => q.Curve).Distinct().Select(name => $"\"{name}\": {{ {shape} }}"))} }} }}",
        };
}
