namespace BatchValuation.Analytics.Tests.Time;

public class TenorTests
{
    [Theory]
    [InlineData("12M", "1Y")]
    [InlineData(" 1y6m ", "18M")]
    [InlineData("7D", "1W")]
    public void Parse_EqualLengths_AreOneTenor(string text, string canonical)
    {
        Assert.Equal(Tenor.Parse(canonical), Tenor.Parse(text));
        Assert.Equal(canonical, Tenor.Parse(text).ToString());
    }

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("-1Y")]
    [InlineData("1.5Y")]
    [InlineData("6M1Y")]
    [InlineData("1M2D")]
    [InlineData("101Y")]
    [InlineData("99999999999D")]
    public void TryParse_Nonsense_IsRefused(string text) => Assert.False(Tenor.TryParse(text, out _));
}
