using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Removes runs that nothing needs any more.</summary>
internal static class Pruning
{
    private const string Prunable = $"""
        r.status <> 'running' AND NOT r.official AND r.created_at < $1
        AND NOT EXISTS (SELECT FROM valuation.sign_offs WHERE run_id = r.id)
        AND (r.status IN ('failed', 'cancelled') OR EXISTS (
            SELECT FROM valuation.runs later
            WHERE later.date = r.date AND later.id > r.id AND later.label IS NOT DISTINCT FROM r.label
                AND later.{RunStore.Published}))
        """;

    /// <summary>
    /// Runs made before a time that failed or have a successor, the newest first. Not among them is a run that is
    /// official, was ever signed off, or that a remaining run's P&amp;L is explained against.
    /// </summary>
    public static List<Run> PrunableRuns(this NpgsqlConnection connection, DateTimeOffset before) =>
        connection.Query<Run>(
            $"""
            WITH RECURSIVE needed AS (
                SELECT id, previous_run_id FROM valuation.runs r WHERE NOT ({Prunable})
                UNION SELECT r.id, r.previous_run_id FROM valuation.runs r JOIN needed n ON n.previous_run_id = r.id)
            SELECT * FROM valuation.runs WHERE id NOT IN (SELECT id FROM needed) ORDER BY id DESC
            """,
            before.ToUniversalTime()
        );

    /// <summary>Removes a run with its results, unless it has just come to be needed. Its inputs stay.</summary>
    public static bool Prune(this NpgsqlConnection connection, Run run, DateTimeOffset before, string user)
    {
        connection.LockDate(run.Date);
        const string Unused = "NOT EXISTS (SELECT FROM valuation.runs WHERE previous_run_id = $2)";
        if (
            connection.Execute(
                $"DELETE FROM valuation.runs r WHERE id = $2 AND {Prunable} AND {Unused}",
                before.ToUniversalTime(),
                run.Id
            ) == 0
        )
        {
            return false;
        }
        foreach (var table in ResultTable.Stored)
            connection.Execute($"DELETE FROM valuation.{table.Name} WHERE run_id = $1", run.Id);
        connection.RecordAction(user, "prune", $"run {run.Id} for {run.Date:O}");
        return true;
    }
}
