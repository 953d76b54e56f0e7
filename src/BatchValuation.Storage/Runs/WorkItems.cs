namespace BatchValuation.Storage.Runs;

internal enum RequestStatus
{
    Pending,

    /// <summary>It has a run, which may have been started by another request.</summary>
    Planned,
    UpToDate,
    NoData,
    Failed,
    Cancelled,
}

/// <summary>Hangfire's queues. Each has its own workers, so a backfill never holds up the nightly run.</summary>
internal enum JobQueue
{
    Nightly,
    Backfill,
}

/// <summary>What the work tables share: enough to see that a job was lost, and to send it again.</summary>
internal abstract record WorkItem
{
    public long Id { get; init; }

    /// <summary>What Hangfire's dashboard calls its job.</summary>
    public string Title { get; init; } = "";

    public JobQueue Queue { get; init; }

    /// <summary>When it may be sent to Hangfire; null while it waits its turn.</summary>
    public DateTimeOffset? ReadyAt { get; init; }

    public DateTimeOffset? EnqueuedAt { get; init; }

    public long? JobId { get; init; }

    /// <summary>Tries begun and not given back. A clean stop or an outage gives its try back; a crash cannot.</summary>
    public int Attempts { get; init; }

    public int MaxAttempts { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? DoneAt { get; init; }
}

/// <summary>Someone's wish to have a date valued. It carries all that a worker needs to know.</summary>
internal sealed record Request(DateOnly Date, string Settings, int ChunkSize, string RequestedBy) : WorkItem
{
    public RequestStatus Status { get; init; }

    public bool Force { get; init; }

    public string? Label { get; init; }

    public bool CalibrateOnly { get; init; }

    public string[]? Markets { get; init; }

    public long? BackfillId { get; init; }

    /// <summary>The request that must be planned first, so that days are frozen in order.</summary>
    public long? AfterId { get; init; }

    public string? Schedule { get; init; }

    /// <summary>Until when missing market data is waited for; null values whatever is there.</summary>
    public DateTimeOffset? Deadline { get; init; }

    /// <summary>When it counts as late if it has not finished; null once that has been reported.</summary>
    public DateTimeOffset? LateAt { get; init; }

    /// <summary>When the webhook may next be tried; null when nothing is left to report.</summary>
    public DateTimeOffset? NotifyAt { get; init; }

    /// <summary>When a scheduled run counts as late. Unlike <see cref="LateAt"/> it stays.</summary>
    public DateTimeOffset? DueBy { get; init; }

    /// <summary>While it lacks market data: how much had come for its date when that was found.</summary>
    public long? DataStamp { get; init; }

    /// <summary>The first of the requests that it tries again.</summary>
    public long? RepeatOf { get; init; }

    public long? RunId { get; init; }

    public string? Message { get; init; }

    public DateTimeOffset RequestedAt { get; init; }

    /// <summary>How it was asked for, to follow its date in the audit trail.</summary>
    public string Remarks() =>
        (Force ? ", forced" : "")
        + (CalibrateOnly ? ", calibrate only" : "")
        + (Label is null ? "" : $", labelled '{Label}'");
}

/// <summary>A part of a run's book. The first chunk also stores the markets.</summary>
internal sealed record Chunk(long RunId, int Number, long[] TradeIds) : WorkItem
{
    /// <summary>Those of its trade rows that the previous run did not have.</summary>
    public long[] AddedIds { get; init; } = [];

    /// <summary>
    /// Trade rows of the previous run that this one lacks: the old versions of its amended trades, and ended trades.
    /// </summary>
    public long[] RemovedIds { get; init; } = [];

    /// <summary>
    /// Rows of ended trades that the previous run did not hold either, and that still have P&amp;L to show.
    /// </summary>
    public long[] UnheldIds { get; init; } = [];

    public string? Worker { get; init; }

    /// <summary>When it was given up, which fails its run.</summary>
    public DateTimeOffset? FailedAt { get; init; }

    public double? LoadSeconds { get; init; }

    public double? CalibrateSeconds { get; init; }

    public double? PriceSeconds { get; init; }

    public double? StoreSeconds { get; init; }
}

internal sealed record Backfill(
    long Id,
    DateOnly FromDate,
    DateOnly ToDate,
    string Fingerprint,
    string RequestedBy,
    DateTimeOffset RequestedAt
)
{
    public string? Label { get; init; }

    public DateTimeOffset? CancelledAt { get; init; }
}
