namespace BatchValuation.Analytics.Tests.Support;

internal static class Expect
{
    public static void Near(double expected, double actual, double tolerance, object? subject = null) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance,
            $"expected {expected} within {tolerance}, but got {actual}. {subject}"
        );

    public static void Relative(double expected, double actual, double tolerance, object? subject = null) =>
        Near(expected, actual, tolerance * Math.Abs(expected), subject);

    /// <summary>It throws, and the message holds each of the words.</summary>
    public static void Failure(Func<object?> action, params string[] words)
    {
        var message = Assert.Throws<ValuationException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
