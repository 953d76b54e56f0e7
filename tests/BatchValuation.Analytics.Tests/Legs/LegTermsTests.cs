namespace BatchValuation.Analytics.Tests.Legs;

public class LegTermsTests
{
    [Theory]
    [InlineData("EUR-EURIBOR-6M", "2024-03-27", "2024-07-03")]
    [InlineData("EUR-ESTR", "2024-03-27", "2024-07-04")]
    [InlineData("USD-SOFR", "2024-03-28", "2024-07-08")]
    [InlineData("GBP-SONIA", "2024-04-02", "2024-07-03")]
    public void FloatingPeriods_FollowTheIndexsLags(string index, string fixing, string payment)
    {
        var period = Terms(IndexNamed(index), "2024-04-02", "2024-07-03").FloatingLeg().Periods.Single();
        Assert.Equal((Day(fixing), Day(payment)), (period.Fixing, period.Payment));
    }

    [Fact]
    public void FloatingPeriods_StepWithTheFixedLeg() =>
        Assert.Equal(
            [1e6, 6e5, 6e5, 2e5, 2e5],
            Terms(Euribor, "2024-04-02", "2026-10-02", -4e5).FloatingLeg().Periods.Select(p => p.Notional)
        );

    [Fact]
    public void FixedPeriods_NotionalBelowZero_Fails() =>
        Expect.Failure(
            () => Terms(Euribor, "2024-04-02", "2028-04-02", -4e5).FixedLeg().Periods,
            "notional_step",
            "2027-04-02"
        );
}
