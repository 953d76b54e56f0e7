namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>Times from zero that hold every event, evenly spaced between two events.</summary>
/// <param name="Events">Where each event lies in <paramref name="Times"/>.</param>
internal sealed record TimeGrid(double[] Times, int[] Events)
{
    private const int MostSteps = 1_000_000;

    /// <summary>
    /// No step before an event is longer than that event's time, or the process's own time scale, over
    /// <paramref name="steps"/>. So an event next week is resolved as well as one in thirty years.
    /// </summary>
    /// <param name="events">Rising, and above zero.</param>
    /// <param name="speed">One over the process's time scale; zero if it has none.</param>
    public static TimeGrid Through(ReadOnlySpan<double> events, double steps, double speed)
    {
        List<double> times = [0];
        var positions = new int[events.Length];
        for (var k = 0; k < events.Length; k++)
        {
            var (from, to) = (times[^1], events[k]);
            var count = Math.Max(Math.Ceiling((steps * (to - from) * Math.Max(1 / to, speed)) - 1e-9), 1);
            if (!(times.Count + count <= MostSteps))
                throw new ValuationException($"these parameters need more than {MostSteps} time steps");
            for (var i = 1; i < count; i++)
                times.Add(from + ((to - from) * i / count));
            positions[k] = times.Count;
            times.Add(to);
        }

        return new TimeGrid([.. times], positions);
    }
}
