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
        ["prices.opening_run_id"] = 2,
        ["prices.quote_gap"] = 3,
        ["prices.forward_premium"] = 4,
        ["pnl.predicted"] = 4,
        ["pnl.prediction_gap"] = 4,
        ["totals.predicted"] = 4,
        ["totals.prediction_gap"] = 4,
        ["prices.failure_reason"] = 6,
        ["prices.root_cause"] = 6,
        ["upcoming.moneyness_bp"] = 6,
        ["warnings.severity"] = 6,
        ["warnings.impact"] = 6,
        ["warnings.currency"] = 6,
        ["warnings.trades"] = 6,
    };

    public static bool HasColumn(this Run run, ResultTable table, string column) =>
        run.Revision >= ColumnsSince.GetValueOrDefault($"{table.Name}.{column}");
}
