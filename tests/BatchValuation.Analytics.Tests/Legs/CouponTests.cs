namespace BatchValuation.Analytics.Tests.Legs;

public class CouponTests
{
    [Theory]
    [InlineData("2021-04-01", "2021-04-05", "2021-04-06")]
    [InlineData("2023-04-06", "2023-04-10", "2023-04-11")]
    public void Rate_SofrOverGoodFriday_NeedsNoFixingThatDay(string thursday, string monday, string tuesday)
    {
        var rates = Flat(Sofr, Day(tuesday), new Fixings([(Day(thursday), 0.04), (Day(monday), 0.05)]));
        var expected = (((1 + (0.04 * 4 / 360)) * (1 + (0.05 / 360))) - 1) * 360 / 5;
        Expect.Near(expected, rates.Rate(Terms(Sofr, thursday, tuesday).FloatingLeg().Periods.Single()), 1e-14);
    }

    [Fact]
    public void Rate_OvernightInProgress_CompoundsToYesterdayThenForecasts()
    {
        var fixings = new Fixings([(Day("2024-03-15"), 0.04), (Day("2024-03-18"), 0.05), (Today, 0.5)]);
        var growth = (1 + (0.04 * 3 / 365)) * (1 + (0.05 / 365)) * Math.Exp(0.03 * 3 / 365);
        Expect.Near(
            (growth - 1) * 365 / 7,
            Flat(Sonia, Today, fixings).Rate(Terms(Sonia, "2024-03-15", "2024-03-22").FloatingLeg().Periods[0]),
            1e-13
        );
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M", "2024-03-12")]
    [InlineData("USD-SOFR", "2024-03-15")]
    public void Rate_MissingFixing_NamesIndexAndDate(string name, string missing)
    {
        var index = IndexNamed(name);
        var rates = Flat(index, Today, new Fixings([(Day("2024-03-14"), 0.04), (Day("2024-03-18"), 0.04)]));
        Expect.Failure(
            () => rates.Rate(Terms(index, "2024-03-14", "2025-03-14").FloatingLeg().Periods[0]),
            name,
            missing
        );
    }

    [Fact]
    public void Rate_MissingForwardCurve_FailsOnlyForecasts()
    {
        var rates = Sloped(Euribor) with { ForwardCurve = Outcome.Failed<DiscountCurve>("curve X is missing") };
        var periods = Terms(Euribor, "2024-03-14", "2025-03-14").FloatingLeg().Periods;
        Expect.Near(0.0212, rates.Rate(periods[0]), 1e-16);
        Expect.Failure(() => rates.Rate(periods[1]), "curve X is missing");
    }
}
