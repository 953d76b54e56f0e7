namespace BatchValuation.Analytics.Tests.Volatility;

public class BachelierTests
{
    [Fact]
    public void Price_MatchesTheReference()
    {
        var rows = Csv.Read(Repository.Data("option-prices.csv")).FindAll(row => row["model"] == "bachelier");
        Assert.Equal(112, rows.Count);
        Assert.All(rows, row =>
            Expect.Relative(
                row.Number("undiscounted_price"),
                Bachelier.Price(
                    Enum.Parse<OptionType>(row["option"], true),
                    row.Number("forward"),
                    row.Number("strike"),
                    row.Number("expiry_years"),
                    row.Number("vol")
                ),
                1e-10
            )
        );
    }

    [Fact]
    public void Price_KeepsParityAndRisesInVol()
    {
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            var (forward, expiry, vol) = (
                random.Between(-0.02, 0.1),
                random.LogBetween(0.003, 50),
                random.LogBetween(1e-4, 0.05)
            );
            var strike = forward + (random.Between(-5, 5) * vol * Math.Sqrt(expiry));
            var call = Bachelier.Price(OptionType.Call, forward, strike, expiry, vol);
            Expect.Near(forward - strike, call - Bachelier.Price(OptionType.Put, forward, strike, expiry, vol), 1e-15);
            Assert.True(Bachelier.Price(OptionType.Call, forward, strike, expiry, 1.001 * vol) > call);
        }
    }

    [Fact]
    public void ImpliedVol_OutOfTheMoney_ReturnsTheInput()
    {
        var random = new Random(2);
        for (var i = 0; i < 20000; i++)
        {
            var (forward, expiry, vol) = (
                random.Between(-0.05, 0.1),
                random.LogBetween(0.003, 50),
                random.LogBetween(1e-10, 100)
            );
            var type = i % 2 == 0 ? OptionType.Call : OptionType.Put;
            var strike =
                forward
                + (
                    (int)type
                    * (i % 3 == 0 ? random.LogBetween(1e-12, 1) : random.Between(0, 36))
                    * vol
                    * Math.Sqrt(expiry)
                );
            var price = Bachelier.Price(type, forward, strike, expiry, vol);
            Expect.Relative(
                vol,
                Bachelier.ImpliedVol(type, forward, strike, expiry, price),
                1e-10,
                (forward, strike, expiry)
            );
        }
    }

    [Theory]
    [InlineData(-0.005)]
    [InlineData(-0.02)]
    [InlineData(-0.035)]
    public void ImpliedVol_InTheMoney_ReturnsTheInput(double strike) =>
        Expect.Relative(
            0.004,
            Bachelier.ImpliedVol(
                OptionType.Call,
                -0.005,
                strike,
                4,
                Bachelier.Price(OptionType.Call, -0.005, strike, 4, 0.004)
            ),
            1e-10
        );

    [Theory]
    [InlineData(0.03, 0.01, 0.02)]
    [InlineData(-0.005, -0.025, 0.02)]
    [InlineData(0.07, 0.06, 0.01)]
    [InlineData(0.01, 0.03, 0)]
    public void ImpliedVol_IntrinsicUpToRounding_IsZero(double forward, double strike, double price) =>
        Assert.Equal(0, Bachelier.ImpliedVol(OptionType.Call, forward, strike, 1, price));

    [Fact]
    public void ImpliedVol_ImpossiblePrice_Fails()
    {
        Expect.Failure(() => Bachelier.ImpliedVol(OptionType.Call, 0.03, 0.01, 1, 0.0199), "below the intrinsic");
        Expect.Failure(() => Bachelier.ImpliedVol(OptionType.Call, 0.03, 0.01, 0, 0.03), "expiry");
        Expect.Failure(() => Bachelier.ImpliedVol(OptionType.Call, 0.03, 0.01, 1, double.NaN), "finite");
    }

    [Theory]
    [InlineData(double.NaN, 1, 0.01)]
    [InlineData(0.02, -1, 0.01)]
    [InlineData(0.02, 1, -0.01)]
    public void Price_BadArgument_Fails(double forward, double expiry, double vol) =>
        Expect.Failure(() => Bachelier.Price(OptionType.Call, forward, 0.02, expiry, vol), "finite");
}
