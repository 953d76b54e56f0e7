namespace BatchValuation.Analytics;

/// <summary>
/// A curve, smile or trade has no sound value. The message names the cause and is fit to show a user.
/// </summary>
public sealed class ValuationException : Exception
{
    public ValuationException(string message)
        : this(new Failure(FailureReason.Unsound, message)) { }

    internal ValuationException(Failure failure)
        : base(failure.Message) => Failure = failure;

    internal Failure Failure { get; }
}
