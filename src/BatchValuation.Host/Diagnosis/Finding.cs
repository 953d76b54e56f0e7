namespace BatchValuation.Host.Diagnosis;

internal enum Verdict
{
    Ok,
    Note,
    Mend,
}

/// <param name="Text">What was found, and what to do about it.</param>
internal sealed record Finding(Verdict Verdict, string Subject, string Text)
{
    /// <param name="fault">Null if all is well.</param>
    public static Finding Of(string subject, string textIfOk, string? fault) =>
        fault is null ? new(Verdict.Ok, subject, textIfOk) : new(Verdict.Mend, subject, fault);
}
