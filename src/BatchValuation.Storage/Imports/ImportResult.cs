using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Storage.Imports;

internal sealed record ImportCounts(long Added, long Corrected, long Unchanged)
{
    /// <summary>
    /// Quotes and trades taken out of use by their key alone, or for being absent from a replacement.
    /// </summary>
    public long Withdrawn { get; init; }

    public static ImportCounts operator +(ImportCounts a, ImportCounts b) =>
        new(a.Added + b.Added, a.Corrected + b.Corrected, a.Unchanged + b.Unchanged)
        {
            Withdrawn = a.Withdrawn + b.Withdrawn,
        };

    public override string ToString() =>
        $"{Added:N0} new, {Corrected:N0} corrected, {Unchanged:N0} unchanged"
        + (Withdrawn > 0 ? $", {Withdrawn:N0} withdrawn or ended" : "");
}

/// <param name="Notes">What the user should know of how it met what was stored, a line each.</param>
internal sealed record ImportResult(long Id, ImportCounts Counts, IReadOnlyList<string> Notes)
{
    public string Describe() => $"Imported: {Counts}. This is import {Id}.";
}

/// <summary>How an import meets what is stored.</summary>
/// <param name="Settings">They give the exercise dates that events are checked against.</param>
internal sealed record ImportMode(ValuationSettings? Settings = null)
{
    /// <summary>Each curve, cube and cap surface replaces the whole of its date's.</summary>
    public bool Replace { get; init; }

    /// <summary>With <see cref="Replace"/>, the trades are all that their books hold on this date.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>For a file of the drop folder, how long it has lain there. What was stored in another way since then stands.</summary>
    public Func<TimeSpan>? Waited { get; init; }

    /// <summary>Runs within the import's transaction, last of all.</summary>
    public Action<NpgsqlConnection, ImportResult>? BeforeCommit { get; init; }

    /// <summary>All is done and checked, and then rolled back.</summary>
    public bool IsDryRun { get; init; }
}
