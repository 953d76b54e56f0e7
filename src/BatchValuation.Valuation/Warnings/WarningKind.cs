using BatchValuation.Analytics;

namespace BatchValuation.Valuation.Warnings;

internal enum Severity
{
    /// <summary>It holds up the checklist until it is acknowledged.</summary>
    Check,
    Note,
}

/// <summary>When a kind of warning is a check.</summary>
internal enum Weight
{
    /// <summary>Always: a result is missing.</summary>
    Failure,

    /// <summary>Always, though the result stands.</summary>
    Check,

    /// <summary>If any trade reads its subject, since the size of a slip is only a guess.</summary>
    IfRead,

    /// <summary>Unless its impact is known to be below <c>Controls.Materiality</c>.</summary>
    IfMaterial,
}

/// <summary>For how long an acknowledgement holds for the same code and subject in later runs.</summary>
internal enum CarryOver
{
    /// <summary>For as long as the warning comes back, until its impact has doubled.</summary>
    Recurring,

    /// <summary>Only for the very same finding, since it tells of one day's quotes or moves.</summary>
    OneDay,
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

    /// <summary>A pair of currencies, or a date.</summary>
    Data,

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

internal sealed record WarningKind(WarningCode Code, SubjectKind About, Weight Weight, CarryOver CarryOver)
{
    /// <summary>The line of the checklist that it holds up.</summary>
    public CheckKind Check { get; init; } = CheckKind.Controls;

    /// <summary>Runs of an earlier revision lack it where a replay finds it.</summary>
    public int SinceRevision { get; init; } = 1;

    /// <summary>Each trade that has it has a cause of its own, as a mistake in booking does.</summary>
    public bool IsOwnCause { get; init; }

    public Severity SeverityOf(bool isRead, bool isSmall) =>
        Weight switch
        {
            Weight.IfRead when !isRead => Severity.Note,
            Weight.IfMaterial when !isRead || isSmall => Severity.Note,
            _ => Severity.Check,
        };
}
