using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

internal sealed record SignOff(long Id, long RunId, string SignedBy, DateTimeOffset SignedAt, string? Comment);

internal static class SignOffStore
{
    public static SignOff? LatestSignOff(this NpgsqlConnection connection, DateOnly date) =>
        connection
            .Query<SignOff>(
                "SELECT s.* FROM valuation.sign_offs s JOIN valuation.runs r ON r.id = s.run_id WHERE r.date = $1 "
                    + "ORDER BY s.id DESC LIMIT 1",
                date
            )
            .SingleOrDefault();

    /// <summary>Makes a run its date's official one until another is signed off in its place.</summary>
    public static Run SignOff(this NpgsqlConnection connection, long runId, string user, string? comment, bool replace)
    {
        connection.LockDate(connection.PublishedRun(runId).Date);
        var run = connection.PublishedRun(runId);
        if (run.Label is not null)
        {
            throw new RefusedException(
                $"Run {runId} is a what-if run, labelled '{run.Label}', and cannot be signed off."
            );
        }
        if (connection.LatestSignOff(run.Date) is { } earlier && earlier.RunId != runId && !replace)
        {
            throw new RefusedException(
                $"Run {earlier.RunId} was signed off for {run.Date:O} by {earlier.SignedBy}. "
                    + $"Pass --replace to put run {runId} in its place."
            );
        }
        connection.Execute(
            "INSERT INTO valuation.sign_offs (run_id, signed_by, signed_at, comment) VALUES ($1, $2, now(), $3)",
            runId,
            user,
            comment
        );
        connection.ChooseOfficial(run.Date);
        return run;
    }
}
