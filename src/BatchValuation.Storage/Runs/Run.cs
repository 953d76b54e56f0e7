namespace BatchValuation.Storage.Runs;

internal enum RunStatus
{
    Running,
    Finished,

    /// <summary>Finished, but some trades, smiles or curves failed.</summary>
    Partial,
    Failed,
    Cancelled,
}

/// <summary>One valuation of one date from frozen inputs. Its results are visible once it is published.</summary>
internal sealed record Run(
    long Id,
    DateOnly Date,
    RunStatus Status,
    string Settings,
    string Version,
    string Fingerprint
)
{
    /// <summary>The run that its date stands for.</summary>
    public bool Official { get; init; }

    /// <summary>Marks a what-if run, which is never official.</summary>
    public string? Label { get; init; }

    public bool CalibrateOnly { get; init; }

    /// <summary>The indices it covers; null for all.</summary>
    public string[]? Markets { get; init; }

    /// <summary>The run that its P&amp;L is explained against.</summary>
    public long? PreviousRunId { get; init; }

    public int Chunks { get; init; }

    public int Trades { get; init; }

    public int FailedTrades { get; init; }

    /// <summary>Trades that keep their last value, for want of quotes.</summary>
    public int CarriedTrades { get; init; }

    /// <summary>Says which kinds of result it holds: see <see cref="Revisions"/>.</summary>
    public int Revision { get; init; }

    public int Smiles { get; init; }

    public int FailedSmiles { get; init; }

    public int FailedCurves { get; init; }

    public int Warnings { get; init; }

    public string? Message { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    public bool IsPublished => Status is RunStatus.Finished or RunStatus.Partial;
}
