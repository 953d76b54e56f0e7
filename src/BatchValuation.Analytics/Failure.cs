namespace BatchValuation.Analytics;

internal enum FailureReason
{
    /// <summary>The inputs are there, but give no sound value.</summary>
    Unsound,
    BadTerm,

    /// <summary>A curve or a surface has no quotes at all for the day.</summary>
    MissingQuotes,
    MissingFixing,

    /// <summary>A fault of the program.</summary>
    Internal,
}

/// <summary>Why there is no value. Logic reads the reason and the subject; the message is for people.</summary>
/// <param name="RootCause">What went wrong first, however many steps have failed because of it.</param>
/// <param name="Subject">The term that is bad, or the curve or index that lacks its data.</param>
internal sealed record Failure(FailureReason Reason, string RootCause, string? Subject = null)
{
    public string Message { get; private init; } = RootCause;

    public static Failure BadTerm(string column, string cause) =>
        new Failure(FailureReason.BadTerm, cause, column).Prefixed($"{column}: ");

    public static Failure MissingCurve(string curve, DateOnly date) =>
        new(FailureReason.MissingQuotes, $"curve {curve} has no quotes for {date:O}", curve);

    /// <param name="kind">Swaption or cap.</param>
    public static Failure MissingVols(string index, string kind, DateOnly date) =>
        new(FailureReason.MissingQuotes, $"{index} has no {kind} vols for {date:O}", index);

    public static Failure MissingFixing(string index, DateOnly date) =>
        new(FailureReason.MissingFixing, $"the {index} fixing of {date:O} is missing", index);

    /// <summary>Even a fault of the program fails one trade, and not the run.</summary>
    public static Failure Of(Exception exception) =>
        (exception as ValuationException)?.Failure
        ?? new Failure(FailureReason.Internal, $"internal error: {exception.Message}");

    /// <summary>The same failure, as the cause of a further one.</summary>
    public Failure Prefixed(string context) => this with { Message = context + Message };

    public override string ToString() => Message;
}
