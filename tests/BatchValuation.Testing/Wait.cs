using System.Diagnostics;

namespace BatchValuation.Testing;

internal static class Wait
{
    /// <summary>Polls. The limit only keeps a broken test from hanging; it is no claim about speed.</summary>
    public static void Until(Func<bool> condition, string what, int seconds = 120)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            if (clock.Elapsed.TotalSeconds > seconds)
                throw new TimeoutException($"Gave up waiting until {what}.");
            Thread.Sleep(20);
        }
    }
}
