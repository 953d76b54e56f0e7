namespace BatchValuation.Storage.Runs;

/// <summary>
/// Runs of a later revision store more. An older run cannot have that, so a replay does not count its absence as a
/// difference. A value that a later revision corrects is still listed. Tables and warnings name their own revision.
/// </summary>
internal static class Revisions
{
    public const int Current = 6;

    private static readonly Dictionary<string, int> ColumnsSince = new()
    {
        ["opening_run_id"] = 2,
        ["quote_gap"] = 3,
        ["forward_premium"] = 4,
        ["predicted"] = 4,
        ["prediction_gap"] = 4,
        ["failure_reason"] = 6,
        ["root_cause"] = 6,
    };

    public static bool HasColumn(this Run run, string column) => run.Revision >= ColumnsSince.GetValueOrDefault(column);
}
