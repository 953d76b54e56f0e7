using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Tests.Paths;

public class RegressionTests
{
    [Fact]
    public void Coefficients_NoisyPlane_MatchMathNet()
    {
        var random = new Random(3);
        var points = Enumerable
            .Range(0, 200)
            .Select(_ => new[] { random.Between(5, 6), random.Between(-1e-3, 1e-3) })
            .ToArray();
        var responses = Array.ConvertAll(points, p => 2 - p[0] + (400 * p[1]) + random.NextDouble());
        var regression = new Regression(2);
        foreach (var (point, response) in points.Zip(responses))
            regression.Add(point, response);

        var expected = MathNet.Numerics.Fit.MultiDim(points, responses, intercept: true);
        Assert.All(regression.Coefficients().Zip([expected[1], expected[2], expected[0]]), pair =>
            Expect.Relative(pair.Second, pair.First, 1e-8)
        );
    }

    [Fact]
    public void Predict_ConstantAndRepeatedRegressors_IgnoresThem()
    {
        var regression = new Regression(3);
        for (var x = 0; x < 10; x++)
            regression.Add([x, 2 * x, 0.1], 1 + (3 * x));
        Expect.Near(8.5, regression.Predict([2.5, 5, 7]).Value, 1e-12);
    }
}
