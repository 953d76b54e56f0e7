using BatchValuation.Analytics;

namespace BatchValuation.Valuation.Warnings;

internal enum Severity
{
    /// <summary>A result is missing.</summary>
    Failure,

    /// <summary>The result stands, but someone should look at it.</summary>
    Check,
}

/// <summary>For how long an acknowledgement holds for the same code and subject in later runs.</summary>
internal enum CarryOver
{
    /// <summary>For as long as the warning comes back.</summary>
    Recurring,

    /// <summary>Only for the very same finding, since it tells of one day's quotes or moves.</summary>
    OneDay,

    /// <summary>Until the gap that it reports has doubled.</summary>
    UntilDoubled,
}

/// <summary>What a warning's subject names.</summary>
internal enum SubjectKind
{
    /// <summary>A curve, or one of its quotes.</summary>
    Curve,

    /// <summary>A surface, one of its nodes, or a cap quote. The index comes first.</summary>
    Smile,

    /// <summary>An index and an engine, or a trade that has a calibration of its own.</summary>
    Engine,
    Trade,
    UnbookedTrade,
    Currency,

    /// <summary>The quotes, trades or currency that value at risk lacks.</summary>
    Var,
}

/// <summary>The lines of the checklist before sign-off.</summary>
internal enum CheckKind
{
    Data,
    Valued,
    UpToDate,
    Carried,
    Exercises,
    Controls,
}

internal sealed record WarningKind(WarningCode Code, SubjectKind About, Severity Severity, CarryOver CarryOver)
{
    /// <summary>The line of the checklist that it holds up.</summary>
    public CheckKind Check { get; init; } = CheckKind.Controls;

    /// <summary>Runs of an earlier revision lack it where a replay finds it.</summary>
    public int SinceRevision { get; init; } = 1;
}
