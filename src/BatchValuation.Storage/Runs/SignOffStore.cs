using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

internal sealed record SignOff(long Id, long RunId, string SignedBy, DateTimeOffset SignedAt, string? Comment)
{
    /// <summary>Why the run was outdated when it was signed off, if it was.</summary>
    public string? OutdatedReason { get; init; }
}

/// <param name="Replace">Takes the place of another run that was signed off for the date.</param>
internal sealed record SignOffRequest(
    long RunId,
    string User,
    string? Comment,
    bool Replace,
    bool RefusesOutdated = false
)
{
    /// <summary>What its checklist still finds, for the record.</summary>
    public IReadOnlyList<string> OpenChecks { get; init; } = [];
}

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
    /// <returns>The run, and why it is outdated if it is.</returns>
    public static (Run Run, string? Outdated) SignOff(this NpgsqlConnection connection, SignOffRequest request)
    {
        var id = request.RunId;
        connection.LockDate(connection.PublishedRun(id).Date);
        var run = connection.PublishedRun(id);
        if (run.Label is not null)
            throw new RefusedException($"Run {id} is a what-if run, labelled '{run.Label}', and cannot be signed off.");
        if (connection.LatestSignOff(run.Date) is { } earlier && earlier.RunId != id && !request.Replace)
        {
            throw new RefusedException(
                $"Run {earlier.RunId} was signed off for {run.Date:O} by {earlier.SignedBy}. "
                    + $"Pass --replace to put run {id} in its place."
            );
        }

        var outdated = connection.OutdatedReason(id);
        if (outdated is not null && request.RefusesOutdated)
        {
            throw new RefusedException(
                $"Run {id} is outdated, as {outdated}, and SignOff.RefuseOutdated is set. "
                    + $"Run {run.Date:O} again, and sign that off."
            );
        }

        connection.Execute(
            """
            INSERT INTO valuation.sign_offs (run_id, signed_by, signed_at, comment, outdated_reason)
            VALUES ($1, $2, now(), $3, $4)
            """,
            id,
            request.User,
            request.Comment,
            outdated
        );
        connection.ChooseOfficial(run.Date);

        var although = outdated is null ? "" : $", although it is outdated, as {outdated}";
        var open = request.OpenChecks.Count == 0 ? "" : $" (open: {string.Join("; ", request.OpenChecks)})";
        connection.RecordAction(
            request.User,
            "sign-off",
            $"run {id} for {run.Date:O}{although}{(request.Comment is { } text ? $": {text}" : "")}{open}"
        );
        return (run, outdated);
    }
}
