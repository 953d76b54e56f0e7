namespace BatchValuation.Analytics.Tests.Numerics;

public class RootsTests
{
    [Theory]
    [InlineData(1, -6, 11, 6, 1)] // Roots 1, 2 and 3.
    [InlineData(1, -7, 13, 15, 5)] // The only root lies beyond a maximum that falls short.
    [InlineData(-1, 0, 7, 6, 1)] // Roots -3, 1 and 2.
    [InlineData(0, -1, 5, 6, 2)]
    [InlineData(0, 1, -1, 6, 3)]
    [InlineData(1, 0, -1, 6, 2)]
    [InlineData(-1, 6, -5, 6, 2)] // It dips before it rises.
    [InlineData(0, 0, 4, 2, 0.5)]
    public void SmallestPositiveOfCubic_FindsTheFirst(double c3, double c2, double c1, double target, double root) =>
        Expect.Relative(root, Roots.SmallestPositiveOfCubic(c3, c2, c1, target), 1e-14);

    [Theory]
    [InlineData(-1, 0, 1)]
    [InlineData(0, -1, 1)]
    [InlineData(0, 0, -1)]
    public void SmallestPositiveOfCubic_NoRoot_IsNaN(double c3, double c2, double c1) =>
        Assert.True(double.IsNaN(Roots.SmallestPositiveOfCubic(c3, c2, c1, 1)));

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1)]
    [InlineData(1e30)]
    public void Between_AnyScale_FindsTheLastDigits(double scale) =>
        Expect.Relative(Math.Sqrt(2), Roots.Between(x => scale * ((x * x) - 2), 0, 5)!.Value, 2e-15);

    [Fact]
    public void Between_SteepFunction_FindsTheRoot() =>
        Expect.Relative(1, Roots.Between(x => Math.Pow(x, 200) - 1, 0.5, 2)!.Value, 2e-15);

    [Fact]
    public void Between_NoSignChange_IsNull() => Assert.Null(Roots.Between(x => (x * x) + 1, -1, 1));
}
