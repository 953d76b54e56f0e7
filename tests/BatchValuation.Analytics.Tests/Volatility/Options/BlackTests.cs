namespace BatchValuation.Analytics.Tests.Volatility;

public class BlackTests
{
    [Fact]
    public void Price_MatchesTheReference()
    {
        var rows = Csv.Read(Repository.Data("option-prices.csv")).FindAll(row => row["model"] == "black");
        Assert.Equal(110, rows.Count);
        Assert.All(rows, row =>
            Expect.Relative(
                row.Number("undiscounted_price"),
                Black.Price(
                    Enum.Parse<OptionType>(row["option"], true),
                    row.Number("forward"),
                    row.Number("strike"),
                    row.Number("expiry_years"),
                    row.Number("vol"),
                    row.Number("shift")
                ),
                1e-10,
                row
            )
        );
    }

    // From mpmath at 120 digits, for a forward of 3%, on both sides of each switch between formulas.
    [Theory]
    [InlineData(0.03, 1e-09, -25.148762267471067)]
    [InlineData(0.03, 0.039, -7.669753436770608)]
    [InlineData(0.03, 0.041, -7.619749682506843)]
    [InlineData(0.03, 2.1, -3.854298744774744)]
    [InlineData(0.03, 12, -3.506557899293157)]
    [InlineData(0.0300001, 1e-06, -26.418362041538757)]
    [InlineData(0.031, 0.001, -555.8861149013012)]
    [InlineData(0.04, 0.02, -116.99145558120085)]
    [InlineData(0.2, 0.0385, -1228.5847096021594)]
    [InlineData(0.2, 0.0375, -1294.2764838643204)]
    [InlineData(0.2, 0.05, -733.560045446595)]
    [InlineData(0.04, 0.005, -1672.905213440682)]
    [InlineData(0.04, 0.0001, -4138078.161385814)]
    [InlineData(0.001, 0.5, -33.88066178851863)]
    [InlineData(1e-06, 4, -15.370384307489571)]
    [InlineData(1e-06, 7, -13.847228175680458)]
    [InlineData(5, 1, -18.438450011345743)]
    public void LogTimeValue_EveryBranch(double strike, double deviation, double expected) =>
        Expect.Relative(expected, Black.LogTimeValue(0.03, strike, 0, deviation), 1e-13);

    [Fact]
    public void Price_KeepsParityAndRisesInVol()
    {
        var random = new Random(3);
        for (var i = 0; i < 5000; i++)
        {
            var (forward, expiry, vol) = (
                random.Between(-0.02, 0.1),
                random.LogBetween(0.003, 30),
                random.LogBetween(0.005, 0.3)
            );
            var strike = ((forward + 0.03) * Math.Exp(random.Between(-4, 4) * vol * Math.Sqrt(expiry))) - 0.03;
            var call = Black.Price(OptionType.Call, forward, strike, expiry, vol, 0.03);
            Expect.Relative(
                call + strike + 1,
                Black.Price(OptionType.Put, forward, strike, expiry, vol, 0.03) + forward + 1,
                1e-15
            );
            Assert.True(Black.Price(OptionType.Call, forward, strike, expiry, 1.001 * vol, 0.03) > call);
        }
    }

    // Beyond a deviation of about 9 the price is its upper limit to all but a few digits.
    [Fact]
    public void ImpliedVol_OutOfTheMoney_ReturnsTheInput()
    {
        var random = new Random(4);
        for (var i = 0; i < 20000; i++)
        {
            var (forward, shift) = i % 5 == 0 ? (random.Between(-0.02, 0), 0.03) : (random.Between(0.001, 0.1), 0);
            var (expiry, deviation) = (random.LogBetween(0.003, 50), random.LogBetween(1e-9, 8));
            var type = i % 2 == 0 ? OptionType.Call : OptionType.Put;
            var moneyness = Math.Min(20, deviation * (i % 3 == 0 ? random.LogBetween(1e-6, 1) : random.Between(0, 35)));
            var (strike, vol) = (
                ((forward + shift) * Math.Exp((int)type * moneyness)) - shift,
                deviation / Math.Sqrt(expiry)
            );
            var price = Black.Price(type, forward, strike, expiry, vol, shift);
            Expect.Relative(
                vol,
                Black.ImpliedVol(type, forward, strike, expiry, price, shift),
                1e-10,
                (forward, strike, deviation)
            );
        }
    }

    [Fact]
    public void ImpliedVol_InTheMoney_ReturnsTheInput() =>
        Expect.Relative(
            0.2,
            Black.ImpliedVol(
                OptionType.Put,
                -0.005,
                0.02,
                2,
                Black.Price(OptionType.Put, -0.005, 0.02, 2, 0.2, 0.03),
                0.03
            ),
            1e-10
        );

    [Fact]
    public void ImpliedVol_IntrinsicUpToRounding_IsZero()
    {
        Assert.Equal(0, Black.ImpliedVol(OptionType.Call, 0.03, 0.01, 1, 0.02));
        Assert.Equal(0, Black.ImpliedVol(OptionType.Put, -0.004, 0.007, 1, 0.007 + 0.03 - (0.03 - 0.004), 0.03));
    }

    [Fact]
    public void ImpliedVol_AboveTheForward_Fails() =>
        Expect.Failure(() => Black.ImpliedVol(OptionType.Call, 0.02, 0.03, 1, 0.021), "larger shift");

    [Fact]
    public void Price_BelowTheShift_Fails()
    {
        Expect.Failure(() => Black.Price(OptionType.Call, -0.02, 0.01, 1, 0.2, 0.01), "forward -0.02", "shift 0.01");
        Expect.Failure(() => Black.Price(OptionType.Call, 0.02, -0.01, 1, 0.2, 0.01), "strike -0.01", "shift 0.01");
    }
}
