namespace BatchValuation.Analytics;

/// <summary>A value, or the reason why there is none. The failure reaches only those who ask for the value.</summary>
internal sealed class Outcome<T>(T? value, string? failure)
    where T : class
{
    public string? Failure => failure;

    public T? OrNull => value;

    public T Value => value ?? throw new ValuationException(failure!);

    public static implicit operator Outcome<T>(T value) => new(value, null);
}

internal static class Outcome
{
    public static Outcome<T> Failed<T>(string reason)
        where T : class => new(null, reason);

    public static Outcome<T> Of<T>(Func<T> build)
        where T : class
    {
        try
        {
            return build();
        }
        catch (ValuationException e)
        {
            return Failed<T>(e.Message);
        }
    }
}
