using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <param name="Comment">Null where an earlier one is undone. Of two that reach a warning, the later counts.</param>
internal sealed record Acknowledgement(long Id, string AcknowledgedBy, DateTimeOffset AcknowledgedAt, string? Comment);

/// <summary>Some of a run's warnings.</summary>
/// <param name="Subject">Null for all that have the code.</param>
internal sealed record WarningChoice(long RunId, string Code, string? Subject);

/// <summary>A warning that someone has looked at stays known for as long as it comes back in run after run.</summary>
internal static class Acknowledgements
{
    private const int LongestComment = 500;

    // Twice, but for rounding.
    private const double MostGrowth = 1.9999;

    // Over so many runs in which its subject had no data does an acknowledgement last.
    private const int LongestSilence = 15;

    private static readonly string[] Codes = WarningCatalogue.Codes(_ => true);
    private static readonly string[] SubjectKinds = [.. WarningCatalogue.All.Select(kind => kind.About.Name())];
    private static readonly string[] OfOneDay = WarningCatalogue.Codes(kind => kind.CarryOver == CarryOver.OneDay);

    /// <returns>How many warnings became known.</returns>
    /// <exception cref="RefusedException">The comment is missing, or the run has no such warning that is new.</exception>
    public static int Acknowledge(this NpgsqlConnection connection, WarningChoice choice, string? comment, string user)
    {
        if (comment?.Trim() is not { Length: > 0 and <= LongestComment } reason)
        {
            throw new RefusedException(
                $"Say why the warning is acceptable, in a comment of up to {LongestComment} characters."
            );
        }

        return Decide(connection, choice, reason, user);
    }

    /// <summary>Makes them new again, in this run and in those that took them over.</summary>
    /// <returns>How many of this run's warnings that is.</returns>
    public static int WithdrawAcknowledgement(this NpgsqlConnection connection, WarningChoice choice, string user) =>
        Decide(connection, choice, null, user);

    /// <summary>For a run that is being published. In a backfill, runs that follow it may be published already.</summary>
    public static void CarryAcknowledgements(this NpgsqlConnection connection, long runId)
    {
        if (!connection.Scalar<bool>("SELECT EXISTS (SELECT FROM valuation.acknowledgements)"))
            return;

        // Two days that are published at once would each miss the other.
        connection.TransactionLock(LockKind.Acknowledgement, 0);
        TakeOver(connection, runId);
        PassOn(connection, runId);
    }

    private static int Decide(NpgsqlConnection connection, WarningChoice choice, string? comment, string user)
    {
        connection.TransactionLock(LockKind.Acknowledgement, 0);
        var run = connection.PublishedRun(choice.RunId);
        var id = connection.Scalar<long>(
            "INSERT INTO valuation.acknowledgements (acknowledged_by, acknowledged_at, comment) VALUES ($1, now(), $2) RETURNING id",
            user,
            comment
        );
        var count = connection.Execute(
            """
            UPDATE valuation.warnings SET acknowledgement_id = $4, acknowledged_gap = CASE WHEN $5 THEN impact END
            WHERE run_id = $1 AND code = $2 AND ($3::text IS NULL OR subject = $3)
                AND $5 = ((SELECT comment FROM valuation.acknowledgements WHERE id = acknowledgement_id) IS NULL)
            """,
            run.Id,
            choice.Code,
            choice.Subject,
            id,
            comment is not null
        );
        if (count == 0)
            throw NoneSuch(connection, choice, comment is null ? "acknowledged" : "new");

        PassOn(connection, run.Id);
        connection.RecordAction(
            user,
            comment is null ? "unacknowledge" : "acknowledge",
            Describe(choice, run) + (comment is null ? "" : $": {comment}")
        );
        return count;
    }

    private static void PassOn(NpgsqlConnection connection, long runId)
    {
        // With the number of runs since the last that took something over.
        Queue<(long Run, int Silence)> reached = new([(runId, 0)]);
        HashSet<long> visited = [];
        while (reached.TryDequeue(out var from))
        {
            var followers = connection.Values<long>(
                $"""
                SELECT id FROM valuation.runs WHERE {RunStore.Published}
                    AND (previous_run_id = $1 OR (id > $1 AND date = (SELECT date FROM valuation.runs WHERE id = $1)))
                ORDER BY id
                """,
                from.Run
            );
            foreach (var follower in followers)
            {
                var silence = TakeOver(connection, follower) > 0 ? 0 : from.Silence + 1;
                if ((visited.Add(follower) || silence == 0) && silence < LongestSilence)
                    reached.Enqueue((follower, silence));
            }
        }
    }

    // From the earlier runs of its date and label, and from the last run before it in which the subject had data.
    private static int TakeOver(NpgsqlConnection connection, long runId) =>
        connection.Execute(
            $"""
            WITH RECURSIVE chain (id, depth) AS (
                SELECT previous_run_id, 1 FROM valuation.runs WHERE id = $1
                UNION ALL SELECT previous_run_id, depth + 1 FROM chain JOIN valuation.runs USING (id)
                WHERE depth < {LongestSilence}),
            earlier AS MATERIALIZED (
                SELECT * FROM chain
                UNION ALL SELECT e.id, 1 FROM valuation.runs r JOIN valuation.runs e USING (date)
                WHERE r.id = $1 AND e.id < r.id AND e.label IS NOT DISTINCT FROM r.label)
            UPDATE valuation.warnings target SET acknowledgement_id = carried.id, acknowledged_gap = carried.gap FROM (
                SELECT w.ctid AS place, known.id, coalesce(known.gap, w.impact) AS gap
                FROM valuation.warnings w, LATERAL (
                    SELECT k.acknowledgement_id AS id, k.acknowledged_gap AS gap, e.depth
                    FROM earlier e, LATERAL (
                        SELECT * FROM valuation.warnings
                        WHERE run_id = e.id AND code = w.code AND subject = w.subject
                            AND acknowledgement_id > coalesce(w.acknowledgement_id, 0) OFFSET 0) k
                    WHERE (k.message = w.message OR w.code <> ALL($2))
                        AND (w.impact <= {MostGrowth} * k.acknowledged_gap) IS NOT FALSE
                    ORDER BY e.depth, 1 DESC LIMIT 1) known
                WHERE w.run_id = $1 AND (known.depth = 1 OR NOT EXISTS (
                    SELECT FROM chain WHERE depth < known.depth
                        AND valuation.had_data(chain.id, ($4::text[])[array_position($3::text[], w.code COLLATE "default")], w.subject)))) carried
            WHERE target.ctid = carried.place AND target.run_id = $1
            """,
            runId,
            OfOneDay,
            Codes,
            SubjectKinds
        );

    private static string Describe(WarningChoice choice, Run run) =>
        $"{choice.Code}{(choice.Subject is { } subject ? $" of {subject}" : "")} in run {run.Id} for {run.Date:O}";

    private static RefusedException NoneSuch(NpgsqlConnection connection, WarningChoice choice, string state)
    {
        var codes = connection.Values<string>(
            "SELECT DISTINCT code FROM valuation.warnings WHERE run_id = $1",
            choice.RunId
        );
        var hint = codes.Contains(choice.Code) ? "" : Spelling.Suggestion(choice.Code, codes.OfType<string>());
        var of = choice.Subject is { } subject ? $" of '{subject}'" : "";
        return new RefusedException(
            $"Run {choice.RunId} has no {state} warning '{choice.Code}'{of}{(hint is "" ? "." : hint)}"
        );
    }
}
