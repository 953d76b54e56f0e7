using BatchValuation.Analytics.Engines.ShortRate.Methods;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate.Methods;

public class TimeGridTests
{
    [Fact]
    public void Through_UnevenEvents_HoldsEachAndBoundsTheStep()
    {
        double[] events = [1 / 365.0, 1.3, 1.3 + (2 / 365.0), 30];
        var (times, positions) = TimeGrid.Through(events, 50, 0.1);
        Assert.Equal(events, positions.Select(i => times[i]));
        Assert.All(times.Zip(times.Skip(1)), step =>
            Assert.InRange(
                step.Second - step.First,
                1e-6,
                (Math.Min(events.First(e => e >= step.Second), 10) / 50) + 1e-12
            )
        );
    }
}
