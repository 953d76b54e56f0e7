using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>What an operator decides about finished runs.</summary>
internal static class Housekeeping
{
    private const string Prunable = $"""
        r.status <> 'running' AND NOT r.official AND r.created_at < $1
        AND NOT EXISTS (SELECT FROM valuation.sign_offs WHERE run_id = r.id)
        AND (r.status IN ('failed', 'cancelled') OR EXISTS (
            SELECT FROM valuation.runs later
            WHERE later.date = r.date AND later.id > r.id AND later.label IS NOT DISTINCT FROM r.label AND later.{RunStore.Published}))
        """;

    public static SignOff? LatestSignOff(this NpgsqlConnection connection, DateOnly date) => connection.Query<SignOff>(
        "SELECT s.* FROM valuation.sign_offs s JOIN valuation.runs r ON r.id = s.run_id WHERE r.date = $1 ORDER BY s.id DESC LIMIT 1", date).SingleOrDefault();

    /// <summary>Makes a run its date's official one until another is signed off in its place.</summary>
    public static Run SignOff(this NpgsqlConnection connection, long runId, string user, string? comment, bool replace)
    {
        connection.LockDate(connection.PublishedRun(runId).Date);
        var run = connection.PublishedRun(runId);
        if (run.Label is not null)
            throw new RefusedException($"Run {runId} is a what-if run, labelled '{run.Label}', and cannot be signed off.");
        if (connection.LatestSignOff(run.Date) is { } earlier && earlier.RunId != runId && !replace)
            throw new RefusedException($"Run {earlier.RunId} was signed off for {run.Date:O} by {earlier.SignedBy}. Pass --replace to put run {runId} in its place.");
        connection.Execute("INSERT INTO valuation.sign_offs (run_id, signed_by, signed_at, comment) VALUES ($1, $2, now(), $3)", runId, user, comment);
        connection.ChooseOfficial(run.Date);
        return run;
    }

    /// <summary>
    /// Runs made before a time that failed or have a successor, the newest first. Not among them is a run that is official,
    /// was ever signed off, or that a remaining run's P&amp;L is explained against.
    /// </summary>
    public static List<Run> PrunableRuns(this NpgsqlConnection connection, DateTimeOffset before) => connection.Query<Run>(
        $"""
        WITH RECURSIVE needed AS (
            SELECT id, previous_run_id FROM valuation.runs r WHERE NOT ({Prunable})
            UNION SELECT r.id, r.previous_run_id FROM valuation.runs r JOIN needed n ON n.previous_run_id = r.id)
        SELECT * FROM valuation.runs WHERE id NOT IN (SELECT id FROM needed) ORDER BY id DESC
        """,
        before.ToUniversalTime());

    /// <summary>Removes a run with its results, unless it has just come to be needed. Its inputs stay.</summary>
    public static bool Prune(this NpgsqlConnection connection, Run run, DateTimeOffset before)
    {
        connection.LockDate(run.Date);
        const string Unused = "NOT EXISTS (SELECT FROM valuation.runs WHERE previous_run_id = $2)";
        if (connection.Execute($"DELETE FROM valuation.runs r WHERE id = $2 AND {Prunable} AND {Unused}", before.ToUniversalTime(), run.Id) == 0)
            return false;
        foreach (var table in ResultTable.All)
            connection.Execute($"DELETE FROM valuation.{table.Name} WHERE run_id = $1", run.Id);
        return true;
    }
}
