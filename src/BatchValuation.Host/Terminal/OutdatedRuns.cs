using BatchValuation.Storage.Reports;
using Npgsql;

namespace BatchValuation.Host.Terminal;

internal static class OutdatedRuns
{
    /// <summary>Says which official runs are outdated, and how to redo them.</summary>
    /// <returns>How many there are.</returns>
    public static int Note(NpgsqlConnection connection, DateOnly? except = null)
    {
        var runs = OverviewReport.Outdated(connection).FindAll(run => run.Date != except);
        if (runs is not [var first, ..])
            return 0;

        var others =
            runs.Count > 1
                ? $" So {(runs.Count == 2 ? "is" : "are")} {Output.Count(runs.Count - 1, "later one")}."
                : "";
        Output.Note($"warning: the official run for {first.Date:O} is outdated, as {first.OutdatedReason}.{others}");

        // Redoing a day outdates the next, so the range goes on to the latest.
        var last = OverviewReport.LatestOfficial(connection)!.Date;
        Output.Note($"  To redo: batchval backfill --from {first.Date:O} --to {last:O}");
        if (runs.Count(run => run.SignedBy is not null) is > 0 and var signed)
        {
            Output.Note(
                $"  {Output.Count(signed, "signed-off run")} will stay official until replaced with 'batchval "
                    + "sign-off RUN --replace'."
            );
        }
        return runs.Count;
    }
}
