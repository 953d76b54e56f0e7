namespace BatchValuation.Analytics.Tests.Volatility;

public class VolTests
{
    // From mpmath at 120 digits. Several of these prices are far below the smallest double.
    [Theory]
    [InlineData(0.03, 0.03, 5, 0, 0.008, 0.2707451213316339)]
    [InlineData(0.03, 0.1, 0.01, 0, 0.001, 0.01719961358537848)]
    [InlineData(-0.005, -0.025, 0.25, 0.03, 0.0005, 0.04023661229544122)]
    [InlineData(-0.005, 0.1, 0.02, 0.03, 0.002, 0.031403046685999345)]
    [InlineData(0.03, 0.0001, 1, 0, 0.004, 0.7788372104758947)]
    [InlineData(0.03, 0.030000001, 0.001, 0, 0.0001, 0.003333333279320989)]
    [InlineData(0.01, 0.5, 30, 0.02, 0.01, 0.058450718328678035)]
    public void In_FarOutOfTheMoney_KeepsThePrice(
        double forward,
        double strike,
        double expiry,
        double shift,
        double normal,
        double black
    )
    {
        Expect.Relative(black, Vol.Normal(normal).In(VolBasis.Lognormal(shift), forward, strike, expiry), 1e-10);
        Expect.Relative(
            normal,
            new Vol(VolBasis.Lognormal(shift), black).In(VolBasis.Normal, forward, strike, expiry),
            1e-10
        );
    }

    [Fact]
    public void In_ThereAndBack_ReturnsTheInput()
    {
        var random = new Random(5);
        for (var i = 0; i < 10000; i++)
        {
            var (forward, strike, expiry) = (
                random.Between(-0.02, 0.1),
                random.Between(-0.029, 0.3),
                random.LogBetween(0.003, 30)
            );
            var black = new Vol(VolBasis.Lognormal(0.03), random.LogBetween(1e-4, 1));
            var normal = Vol.Normal(black.In(VolBasis.Normal, forward, strike, expiry));
            Expect.Relative(
                black.Value,
                normal.In(black.Basis, forward, strike, expiry),
                1e-10,
                (forward, strike, expiry)
            );
        }
    }

    [Fact]
    public void In_PriceBeyondBlacksReach_Fails() =>
        Expect.Failure(() => Vol.Normal(0.01).In(VolBasis.Lognormal(0), 0.001, 0.001, 10), "larger shift");

    [Theory]
    [InlineData(-0.2, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(0.2, 0)]
    public void In_BadVolOrExpiry_Fails(double vol, double expiry) =>
        Expect.Failure(() => new Vol(VolBasis.Lognormal(0), vol).In(VolBasis.Normal, 0.02, 0.02, expiry), "expiry");
}
