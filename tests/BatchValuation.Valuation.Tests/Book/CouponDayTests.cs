using System.Globalization;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Tests.Book;

/// <summary>Curves are zero, vols next to it and every fixing is 5%, so a coupon is worth what has fixed of it.</summary>
public class CouponDayTests
{
    private const string Settings = """{ "Engines": { "still": { "Model": "bachelier", "Vol": 1e-9 } } }""";
    private const string OnePeriod = "engine=still;start=2024-03-18;end=2024-09-18";
    private const string Leg = "type=swap;direction=payer;strike=0";
    private const string Averaged = $"{Leg};index=EUR-ESTR;averaging=simple;payment_lag=2";
    private const double PercentADay = 1e4 / 360;

    [Theory]
    [InlineData($"{Leg};gearing=2;spread=0.01", "2024-03-14", 1, 11)]
    [InlineData($"{Leg};cap_rate=0.04;floor_rate=0.01", "2024-03-14", 1, 4)]
    [InlineData($"{Leg};cms_tenor=10Y", "2024-03-14", 0, 6)]
    [InlineData($"{Leg};fixing=in-arrears", "2024-09-16", 0, 5)]
    [InlineData($"{Leg};first_rate=0.02", "2024-03-14", 2, 2)]
    [InlineData("type=collar;cap_rate=0.04;floor_rate=0.02", "2024-03-14", -2, 1)]
    [InlineData("type=cap;strike=0.04;cms_tenor=10Y", "2024-03-14", 0, 2)]
    public void Coupon_IsKnownFromItsFixing_AndGoneOnceItIsPaid(string terms, string fixes, double before, double after)
    {
        var fixing = Date(fixes);
        Assert.Equal(before * 184 * PercentADay, Npv(terms, fixing.AddDays(-1)), 0.01);
        Assert.All([fixing, fixing.AddDays(1), Date("2024-09-17")], day =>
            Assert.Equal(after * 184 * PercentADay, Npv(terms, day), 0.01)
        );
        Assert.All(["2024-09-18", "2024-09-19"], day => Assert.Equal(0, Npv(terms, Date(day))));
    }

    // Thursday 12 September's rate serves the three business days after it too.
    [Theory]
    [InlineData("lockout=3", "2024-09-12", 178)]
    [InlineData("lockout=3", "2024-09-13", 184)]
    [InlineData("lockout=3", "2024-09-19", 184)]
    [InlineData("lockout=3", "2024-09-20", 0)]
    [InlineData("lookback=2", "2024-03-14", 0)]
    [InlineData("lookback=2", "2024-03-15", 1)]
    [InlineData("lookback=2", "2024-03-18", 2)]
    [InlineData("lookback=2;observation_shift=true", "2024-03-18", 4 * 184 / 186.0)]
    public void OvernightCoupon_HoldsTheDaysThatHaveFixed(string terms, string day, double days) =>
        Assert.Equal(5 * days * PercentADay, Npv($"{Averaged};{terms}", Date(day)), 0.01);

    [Theory]
    [InlineData("2024-03-13", 0)]
    [InlineData("2024-03-14", 184 - 92)]
    [InlineData("2024-06-14", 0)]
    [InlineData("2024-06-18", 184 - 92)]
    [InlineData("2024-09-18", 0)]
    public void BasisSwap_FixesAndPaysEachLegOnItsOwnDays(string day, double days) =>
        Assert.Equal(5 * days * PercentADay, Npv("type=basis-swap;other_index=EUR-EURIBOR-3M", Date(day)), 0.01);

    [Theory]
    [InlineData("2019-07-15", "", 0.024781644454)]
    [InlineData("2019-07-31", "observation_shift=true", 0.024603611707)]
    [InlineData("2019-07-31", "observation_shift=true;lockout=3", 0.024693783702)]
    public void Sofr_WithALookback_IsQuantLibsRate(string end, string terms, double rate)
    {
        // The New York Fed's rates in bp, from 2019-06-24.
        var published =
            "239 241 243 242 250 242 251 256 259 248 245 246 241 236 246 247 247 246 241 240 240 241 242 241 240 239";
        var fixings = published
            .Split(' ')
            .Select(
                (bp, i) =>
                    new Fixing(
                        Calendars.UsSofr.Advance(Date("2019-06-24"), i),
                        "USD-SOFR",
                        int.Parse(bp, CultureInfo.InvariantCulture) / 1e4
                    )
            );
        var npv = Price($"{Leg};index=USD-SOFR;start=2019-07-01;end={end};lookback=5;{terms}", Date(end), fixings)
            .Of("T0")
            .Npv!.Value;
        Assert.Equal(rate, npv / 1e6 * 360 / (Date(end).DayNumber - Date("2019-07-01").DayNumber), 1e-11);
    }

    // 92 days to 18 June, and 122 to 18 July.
    [Theory]
    [InlineData("2024-06-18", 92, 3)]
    [InlineData("2024-07-18", 122, 3 + (2 * 30 / 92.0))]
    public void Stub_TakesTheRateBetweenItsNeighbours_OrWarns(string end, int days, double percent)
    {
        var (terms, today) = ($"{Leg};end={end}", Date("2024-03-20"));
        Fixing[] fixings =
        [
            new(Date("2024-03-14"), Day.Euribor, 0.05),
            new(Date("2024-03-14"), "EUR-EURIBOR-3M", 0.03),
        ];
        var (both, one) = (Price(terms, today, fixings), Price(terms, today, fixings[..1]));
        Assert.Equal(percent * days * PercentADay, both.Of("T0").Npv!.Value, 0.01);
        Assert.DoesNotContain(both.Warnings, w => w.Code.Name() == "stub-rate");
        Assert.Equal(5 * days * PercentADay, one.Of("T0").Npv!.Value, 0.01);
        Assert.Contains(one.Warnings, w => w.Code.Name() == "stub-rate");
    }

    private static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    [Theory]
    [InlineData("type=collar")]
    [InlineData(Leg)]
    public void Floor_ThatStepsAboveTheCap_IsRefusedWithItsDate(string terms)
    {
        var refusal = Assert.Throws<RefusedException>(() =>
            Day.Booked(OnePeriod, $"{terms};end=2025-03-18;cap_rate=0.04;floor_rate=0.02;floor_rates=2024-09-18=0.05")
        );

        Assert.Contains("column floor_rates: its cap falls below its floor from 2024-09-18", refusal.Message);
    }

    private static double Npv(string terms, DateOnly today)
    {
        var fixings = Enumerable
            .Range(0, 200)
            .Select(back => today.AddDays(-back))
            .Where(Calendars.Target.IsBusinessDay)
            .SelectMany(day =>
                new Fixing[]
                {
                    new(day, Day.Euribor, 0.05),
                    new(day, "EUR-EURIBOR-3M", 0.05),
                    new(day, $"{Day.Euribor}-CMS-10Y", 0.06),
                    new(day, "EUR-ESTR", 0.05),
                }
            )
            .Where(fixing => fixing.Index != "EUR-ESTR" || fixing.Date < today);
        var price = Price(terms, today, fixings).Of("T0");
        Assert.True(price.Status != PriceStatus.Failed, price.Message);
        return price.Npv ?? 0;
    }

    private static BookResults Price(string terms, DateOnly today, IEnumerable<Fixing> fixings)
    {
        string[] names = [Day.Euribor, "EUR-EURIBOR-3M", "EUR-ESTR", "USD-SOFR"];
        var curves = names
            .SelectMany(name => Day.Flat(name, 0))
            .Cast<CurveQuote>()
            .Select(quote => quote with { Date = today });
        return new DayValuation(
            new MarketData(today, [.. curves], [], [], [.. fixings]),
            ValuationSettings.OverDefaults(Settings)
        ).Price(Day.Booked(OnePeriod, terms));
    }
}
