using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Tests.Paths;

[Trait("Uses", "Vectors")]
public class RandomStreamTests
{
    [Fact]
    public void FillNormal_ManyDraws_PassKolmogorovSmirnov()
    {
        var values = new double[1 << 16];
        new RandomStream(5).FillNormal(values);
        var distance = values.Order().Select((x, i) => Math.Abs(Normal.Cdf(x) - ((i + 0.5) / values.Length))).Max();
        Assert.InRange(distance * Math.Sqrt(values.Length), 0, 1.63);
    }
}
