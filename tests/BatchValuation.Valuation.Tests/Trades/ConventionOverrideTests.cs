using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Trades;

/// <summary>
/// Expected values are QuantLib 1.29's, on flat continuous curves: 2% to discount and 2.5% for Euribor.
/// </summary>
public class ConventionOverrideTests
{
    private const string Engines = """
        { "Engines": { "flat": { "Model": "bachelier", "Vol": 0.007 }, "hw": { "Model": "hull-white", "Method": "pde", "MeanReversion": 0.03, "Sigma": 0.008 } } }
        """;

    private static readonly Trade Swap = Day.Swap("T");
    private static readonly Trade Bermudan = Day.Swaption("T") with
    {
        Exercise = ExerciseStyle.Bermudan,
        ExerciseDates = new("2025-03-14 2027-03-10"),
    };

    [Fact]
    public void Swap_OwnFixedLeg() =>
        AssertNpv(791.3818956930772, Swap with { FixedTenor = Tenor.Parse("6M"), FixedDayCount = DayCount.ActActIsda });

    [Fact]
    public void Swap_OwnFloatingDayCount() =>
        AssertNpv(-227.17490136202832, Swap with { FloatingDayCount = DayCount.Act365F });

    [Fact]
    public void Swap_NotionalSchedule() =>
        AssertNpv(869.2517681700992, Swap with { Notionals = new("2027-03-18=700000 2028-03-18=200000") });

    [Fact]
    public void Swap_ListedDates() =>
        AssertNpv(
            599.979010798088,
            Swap with
            {
                End = new(2027, 6, 30),
                FixedDates = new("2025-03-18 2026-03-18 2027-03-18 2027-06-30"),
            }
        );

    [Fact]
    public void OvernightSwap_QuarterlyWithItsOwnLag() =>
        AssertNpv(
            -24645.600811683602,
            Day.Swap("T", "EUR-ESTR") with
            {
                FixedTenor = Tenor.Parse("3M"),
                FloatingTenor = Tenor.Parse("3M"),
                PaymentLag = 3,
            }
        );

    [Fact]
    public void ParYieldSwaption_UsesItsOwnDayCount() =>
        AssertNpv(
            12742.163593028892,
            Day.Swaption("T") with
            {
                Settlement = Settlement.CashParYield,
                FixedDayCount = DayCount.Act360,
                Engine = "flat",
            }
        );

    // Two numerical methods, so within 0.05 bp of notional.
    [Fact]
    public void Bermudan_HasOnlyItsListedDates() => Assert.Equal(18707.09506450018, Price(Bermudan).Npv!.Value, 5.0);

    [Fact]
    public void Dv01_WithOwnTerms_AgreesWithARerun()
    {
        var trade = Bermudan with
        {
            Notionals = new("2028-03-18=200000"),
            FixedTenor = Tenor.Parse("6M"),
            FloatingDayCount = DayCount.Act365F,
            PaymentLag = 2,
        };

        Assert.Equal((Price(trade, 1e-4).Npv - Price(trade, -1e-4).Npv)!.Value / 2, Price(trade).Dv01!.Value, 0.5);
    }

    [Fact]
    public void Terms_ThatMakeNoProduct_FailByName()
    {
        Assert.Contains("must be of 6M", Price(Swap with { FloatingTenor = Tenor.Parse("3M") }).Message);
        Assert.Contains("starts no period", Price(Swap with { Notionals = new("2027-09-18=5") }).Message);
        Assert.Contains("must rise", Price(Bermudan with { ExerciseDates = new("2027-03-10 2025-03-14") }).Message);
        Assert.Contains("payment dates", Price(Swap with { FixedPayments = new("2026-03-18") }).Message);
    }

    [Theory]
    [InlineData("2023-02-28", "2024-02-29", 1.0027777777777778, 1.0, 1.0022980762033087)]
    [InlineData("2023-11-15", "2025-01-31", 1.2083333333333333, 1.211111111111111, 1.2109589041095892)]
    public void DayCounts_AgreeWithQuantLib(string from, string to, double european, double us, double actual) =>
        Assert.Equal(
            [european, us, actual],
            new[] { DayCount.ThirtyE360, DayCount.ThirtyU360, DayCount.ActActIsda }.Select(basis =>
                basis.YearFraction(DateOnly.Parse(from), DateOnly.Parse(to))
            ),
            (a, b) => Math.Abs(a - b) < 1e-15
        );

    private static void AssertNpv(double expected, Trade trade) =>
        Assert.Equal(expected, Price(trade).Npv!.Value, 1e-6);

    private static PriceRow Price(Trade trade, double bump = 0) =>
        Day.Value([.. Day.Flat("EUR-ESTR", 0.02 + bump), .. Day.Flat(Day.Euribor, 0.025 + bump), trade], Engines)
            .Book.Of("T");
}
