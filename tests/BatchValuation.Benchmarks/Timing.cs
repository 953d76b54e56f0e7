using System.Diagnostics;

namespace BatchValuation.Benchmarks;

internal static class Timing
{
    /// <summary>The median time of one call, after the JIT has had time to optimise it.</summary>
    public static string Of(Func<double> work)
    {
        Sample(work, 0.4);
        var seconds = Sample(work, 0.2);
        var median = seconds.Order().ElementAt(seconds.Count / 2);
        return median < 1e-3 ? $"{median * 1e6:G3} µs" : $"{median * 1e3:0.#} ms";
    }

    private static List<double> Sample(Func<double> work, double duration)
    {
        List<double> seconds = [];
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < duration || seconds.Count < 3; )
        {
            var start = Stopwatch.GetTimestamp();
            work();
            seconds.Add((double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return seconds;
    }
}
