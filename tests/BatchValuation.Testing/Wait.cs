using System.Diagnostics;

namespace BatchValuation.Testing;

internal static class Wait
{
    /// <summary>For workers in a test's own process, which would otherwise idle for up to a second between jobs.</summary>
    public static readonly TimeSpan QueuePoll = TimeSpan.FromMilliseconds(200);

    private const long ShortestPauseMs = 20;
    private const long LongestPauseMs = 200;

    /// <summary>Polls. The limit only keeps a broken test from hanging; it is no claim about speed.</summary>
    public static void Until(Func<bool> condition, string what, int seconds = 300)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var start = clock.ElapsedMilliseconds;
            if (condition())
                return;
            if (clock.Elapsed.TotalSeconds > seconds)
                throw new TimeoutException($"Gave up waiting until {what}.");

            // A slow answer means a busy machine, where eager polling would take the processor from the work.
            var answerMs = clock.ElapsedMilliseconds - start;
            Thread.Sleep((int)Math.Clamp(5 * answerMs, ShortestPauseMs, LongestPauseMs));
        }
    }
}
