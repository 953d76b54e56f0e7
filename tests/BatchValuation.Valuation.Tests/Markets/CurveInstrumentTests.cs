using System.Globalization;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Tests.Markets;

public class CurveInstrumentTests
{
    private const string Sofr = "USD-SOFR";

    // June 2024 begins and ends on a weekend, and has a holiday.
    [Theory]
    [InlineData("2024-05-20")]
    [InlineData("2024-06-03")]
    [InlineData("2024-06-20")]
    [InlineData("2024-06-28")]
    public void MonthlyFuture_IsTheDayByDayAverage(string date)
    {
        var today = Date(date);
        var curve = Curve(Markets(today, "{}", Future("1m", "M24", 94.7), Future("1m", "N24", 94.9)));

        var rates = Enumerable
            .Range(0, 30)
            .Select(i => Calendars.UsSofr.Preceding(new DateOnly(2024, 6, 1).AddDays(i)))
            .Select(day => day < today ? Fixing(day) : Simple(curve, day, Calendars.UsSofr.Advance(day, 1)));

        Assert.Equal(0.053, rates.Average(), 1e-12);
    }

    // The contract of June 2024 ends on 18 September.
    [Theory]
    [InlineData("2024-09-17", 0)]
    [InlineData("2024-09-18", 1)]
    [InlineData("2024-09-19", 1)]
    public void Future_ThatHasEnded_IsLeftOutAndListed(string date, int unused)
    {
        var markets = Markets(Date(date), "{}", Future("3m", "2024-06", 94.665), Future("3m", "2024-09", 95));

        Assert.Equal((2 - unused, unused), (markets.Results.Curves.Count, markets.Results.UnusedQuotes.Count));
        Assert.All(markets.Results.Curves, row =>
            Assert.Equal((ConvexitySource.None, true), (row.ConvexitySource, Math.Abs(row.Error) < 1e-12))
        );
    }

    // Without mean reversion the adjustment is half the variance times both times (Hull, Options, futures and other derivatives).
    [Fact]
    public void Convexity_FromHullWhite_TendsToHoAndLees()
    {
        const string Settings =
            """{ "Curves": { "EUR-EURIBOR-3M": { "Convexity": { "MeanReversion": 0.001, "Sigma": 0.01 } } } }""";
        var row = Markets(Date("2024-03-20"), Settings, Future("3m", "2029-03", 100) with { Curve = "EUR-EURIBOR-3M" })
            .Results.Curves.Single();

        // The model's rate is simple, which adds the variance times the accrual once more than Hull's has.
        Assert.Equal(ConvexitySource.HullWhite, row.ConvexitySource);
        Assert.Equal(1, row.Convexity!.Value / (0.5 * 1e-4 * 5 * (5.25 + 0.25) * 360 / 365), 0.01);
    }

    // The short rate's covariances, summed numerically: those with the time before the period, and those within it.
    [Theory]
    [InlineData("3m", "2029-03-21", "2029-06-20")]
    [InlineData("1m", "2029-03-01", "2029-04-01")]
    public void Convexity_OfAnOvernightFuture_FollowsFromTheCovariances(string length, string from, string to)
    {
        const string Settings =
            """{ "Curves": { "USD-SOFR": { "Convexity": { "MeanReversion": 0.05, "Sigma": 0.01 } } } }""";
        var (start, end) = (Day.Today.YearsTo(Date(from)), Day.Today.YearsTo(Date(to)));
        var accrual = (end - start) * 365 / 360;
        var drift = Integral(start, end, u => Integral(0, u, v => Covariance(u, v)));
        var halfVariance = Integral(start, end, u => Integral(start, u, v => Covariance(u, v)));

        var row = Markets(Day.Today, Settings, Future(length, "2029-03", 96)).Results.Curves.Single();

        var expected =
            length == "1m" ? drift / accrual : (1 - Math.Exp(-drift - halfVariance)) * (0.04 + (1 / accrual));
        Assert.Equal(expected, row.Convexity!.Value, 1e-9);

        static double Covariance(double later, double earlier) =>
            1e-4 * Math.Exp(-0.05 * (later - earlier)) * (1 - Math.Exp(-0.1 * earlier)) / 0.1;

        static double Integral(double a, double b, Func<double, double> f) =>
            MathNet.Numerics.Integrate.GaussLegendre(f, a, b, 16);
    }

    [Fact]
    public void Basis_OfTwoSwaps_IsTheDifferenceOfTheirFixedRates()
    {
        const string Six = "EUR-EURIBOR-6M",
            Three = "EUR-EURIBOR-3M";
        CurveQuote[] quotes =
        [
            Par("zero", "10Y", 0.02) with
            {
                Curve = "EUR-ESTR",
            },
            Par("swap", "5Y", 0.03) with
            {
                Curve = Six,
            },
            Par("basis", "5Y", 0.002) with
            {
                Curve = Three,
                Against = Six,
            },
        ];
        var rates = Markets(Day.Today, $$"""{ "Curves": { "{{Three}}": { "Basis": "two-swaps" } } }""", quotes)[
            Three
        ].Rates;
        var spot = rates.Index.Spot(Day.Today);

        var swap = new Swap(new LegTerms(rates.Index, spot, spot.AddYears(5)), Direction.Payer, 0);

        Assert.Equal(0.028, rates.Value(swap).Forward, 1e-12);
    }

    [Theory]
    [InlineData("2024-09-17")]
    [InlineData("2024-09-18")]
    [InlineData("2024-09-19")]
    public void Scenario_AroundAContractsEnd_GivesTheCurveOfTheLowerPrices(string date)
    {
        const string Settings = """{ "Scenarios": { "up": { "RatesBp": 10 } } }""";
        var markets = Strip(0);

        var shocked = new DayMarkets(
            new ScenarioQuotes(markets.Settings.Scenarios.Single()).Apply(markets),
            markets.Settings
        );

        Assert.Equal(
            Curve(Strip(0.1)).Discount(Date("2025-02-03")),
            Curve(shocked).Discount(Date("2025-02-03")),
            1e-13
        );
        Assert.NotEqual(Curve(markets).Discount(Date("2025-02-03")), Curve(shocked).Discount(Date("2025-02-03")), 1e-5);

        DayMarkets Strip(double less) =>
            Markets(
                Date(date),
                Settings,
                Future("3m", "2024-06", 94.665 - less),
                Future("3m", "2024-09", 95 - less),
                Future("3m", "2024-12", 95.5 - less)
            );
    }

    [Fact]
    public void Overlap_Warns_UntilTheSettingsChoose()
    {
        CurveQuote[] quotes =
        [
            Future("3m", "H24", 95),
            Future("3m", "M24", 95),
            Future("3m", "U24", 95),
            Par("ois", "5M", 0.053),
            Par("ois", "2Y", 0.05),
        ];

        var all = Markets(Day.Today, "{}", quotes).Results;
        var chosen = Markets(
            Day.Today,
            """{ "Curves": { "USD-SOFR": { "Use": { "ois": { "From": "1Y" } } } } }""",
            quotes
        ).Results;

        Assert.Contains(all.Warnings, w => w.Code.Name() == "curve-overlap");
        Assert.DoesNotContain(chosen.Warnings, w => w.Code.Name() == "curve-overlap");
        Assert.Equal(-0.003, Assert.Single(chosen.UnusedQuotes).Error!.Value, 0.0005);
    }

    [Fact]
    public void ShortDeposits_EachRunForOneBusinessDay()
    {
        var curve = Curve(
            Markets(
                Day.Today,
                "{}",
                Par("deposit", "ON", 0.036),
                Par("deposit", "T/N", 0.048),
                Par("deposit", "SN", 0.072)
            )
        );

        Assert.Equal(1 / (1.0001 * 1.0004 * 1.0002), curve.Discount(new(2024, 3, 19)), 1e-14);
    }

    // Spot is Friday 28 June 2024.
    [Theory]
    [InlineData("{}", "2024-07-31")]
    [InlineData("""{ "Indices": { "USD-SOFR": { "EndOfMonth": false } } }""", "2024-07-29")]
    public void Quote_FromAMonthsLastBusinessDay_EndsOnOne(string settings, string end) =>
        Assert.Equal(
            Date(end),
            Markets(Date("2024-06-26"), settings, Par("deposit", "1M", 0.05)).Results.Curves.Single().Pillar
        );

    private static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    private static double Fixing(DateOnly day) => 0.053 + (1e-4 * ((day.Day % 3) - 1));

    private static double Simple(DiscountCurve curve, DateOnly from, DateOnly to) =>
        ((curve.Discount(from) / curve.Discount(to)) - 1) * 360 / (to.DayNumber - from.DayNumber);

    private static DiscountCurve Curve(DayMarkets markets) => markets[Sofr].Rates.ForwardCurve.Value;

    private static CurveQuote Par(string type, string term, double rate) =>
        Day.Quote(Sofr, EnumNames.Parse<CurveInstrumentType>(type), term, rate);

    private static CurveQuote Future(string length, string month, double price) =>
        Par($"future-{length}", month, 0) with
        {
            Rate = null,
            Price = price,
        };

    private static DayMarkets Markets(DateOnly today, string settings, params CurveQuote[] quotes)
    {
        var fixings = Enumerable
            .Range(1, 120)
            .Select(back => today.AddDays(-back))
            .Select(day => new Fixing(day, Sofr, Fixing(day)));
        return new(
            new MarketData(today, [.. quotes.Select(quote => quote with { Date = today })], [], [], [.. fixings]),
            ValuationSettings.OverDefaults(settings)
        );
    }
}
