using BatchValuation.Analytics.Engines.Scenarios;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace BatchValuation.Analytics.Tests.Engines.Scenarios;

[Trait("Uses", "Vectors")]
public class BachelierLanesTests
{
    [Fact]
    public void Price_IsTheTextbookFormula_AtAnyMoneyness()
    {
        double[] gains = [.. Enumerable.Range(-1000, 2001).Select(i => i / 20.0)];

        var prices = Array.ConvertAll(Lanes.Of(gains, gain => gain), gain => BachelierLanes.Price(gain, Lanes.All(1)));

        Assert.All(gains.Index(), gain =>
            Assert.Equal(
                (gain.Item * Gaussian.CDF(0, 1, gain.Item)) + Gaussian.PDF(0, 1, gain.Item),
                prices.AsSpan().Numbers()[gain.Index],
                1e-12
            )
        );
    }
}
