namespace BatchValuation.Analytics;

/// <summary>A value, or the reason why there is none. The failure reaches only those who ask for the value.</summary>
internal sealed class Outcome<T>
    where T : class
{
    private readonly T? _value;
    private readonly Failure? _failure;
    private readonly Lazy<Outcome<T>>? _later;

    public Outcome(T? value, Failure? failure) => (_value, _failure) = (value, failure);

    /// <summary>Worked out once, when it is first looked at.</summary>
    public Outcome(Func<Outcome<T>> later) => _later = new(later);

    public Failure? Failure => _later is null ? _failure : _later.Value.Failure;

    public T? OrNull => _value ?? _later?.Value.OrNull;

    public T Value => _value ?? LaterValue();

    public static implicit operator Outcome<T>(T value) => new(value, null);

    private T LaterValue() => OrNull ?? throw new ValuationException(Failure!);
}

internal static class Outcome
{
    public static Outcome<T> Failed<T>(Failure failure)
        where T : class => new(null, failure);

    public static Outcome<T> Failed<T>(string cause)
        where T : class => Failed<T>(new Failure(FailureReason.Unsound, cause));

    public static Outcome<T> Of<T>(Func<T> build)
        where T : class
    {
        try
        {
            return build();
        }
        catch (ValuationException e)
        {
            return Failed<T>(e.Failure);
        }
    }
}
