namespace BatchValuation.Analytics.Tests.Curves;

public class DiscountCurveTests
{
    private static readonly DiscountCurve Curve = new(
        "EUR",
        Today,
        [Today.AddDays(100), Today.AddDays(300)],
        [-0.01, -0.05]
    );

    [Theory]
    [InlineData(0, 0)]
    [InlineData(50, -0.005)]
    [InlineData(100, -0.01)]
    [InlineData(150, -0.02)]
    [InlineData(500, -0.09)]
    public void Discount_LogLinearWithTheLastForwardContinued(int days, double log)
    {
        Expect.Relative(Math.Exp(log), Curve.Discount(Today.AddDays(days)), 1e-15);
        Expect.Near(log, Curve.LogDiscount(days / 365.0), 1e-13);
    }

    [Fact]
    public void Discount_BeforeToday_Fails() =>
        Expect.Failure(() => Curve.Discount(Today.AddDays(-1)), "EUR", "2024-03-19");
}
