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

    // A gap stays known until it is so many times what was acknowledged.
    private const int MostGrowth = 2;

    private static readonly string[] OfOneDay = WarningCatalogue.Codes(kind => kind.CarryOver == CarryOver.OneDay);
    private static readonly string[] Gaps = WarningCatalogue.Codes(kind => kind.CarryOver == CarryOver.UntilDoubled);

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
        if (TakeOver(connection, runId) > 0)
            PassOn(connection, runId);
    }

    private static int Decide(NpgsqlConnection connection, WarningChoice choice, string? comment, string user)
    {
        var run = connection.PublishedRun(choice.RunId);
        var id = connection.Scalar<long>(
            "INSERT INTO valuation.acknowledgements (acknowledged_by, acknowledged_at, comment) VALUES ($1, now(), $2) RETURNING id",
            user,
            comment
        );
        var count = connection.Execute(
            $"""
            UPDATE valuation.warnings w SET acknowledgement_id = $4, acknowledged_gap = CASE WHEN $5 THEN {Gap("w")} END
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
        Queue<long> changed = new([runId]);
        while (changed.TryDequeue(out var from))
        {
            var followers = connection.Values<long>(
                $"""
                SELECT id FROM valuation.runs WHERE {RunStore.Published}
                    AND (previous_run_id = $1 OR (id > $1 AND date = (SELECT date FROM valuation.runs WHERE id = $1)))
                ORDER BY id
                """,
                from
            );
            followers.FindAll(follower => TakeOver(connection, follower) > 0).ForEach(changed.Enqueue);
        }
    }

    // From its previous run, and from the earlier runs of its date and label.
    private static int TakeOver(NpgsqlConnection connection, long runId) =>
        connection.Execute(
            $"""
            UPDATE valuation.warnings target SET acknowledgement_id = carried.id, acknowledged_gap = carried.gap FROM (
                SELECT w.ctid AS place, known.id, known.gap
                FROM (
                    SELECT ARRAY(
                        SELECT id FROM valuation.runs e
                        WHERE e.date = r.date AND e.id < r.id AND e.label IS NOT DISTINCT FROM r.label) || previous_run_id
                    FROM valuation.runs r WHERE id = $1) earlier (ids),
                    valuation.warnings w, LATERAL (
                    SELECT acknowledgement_id AS id, acknowledged_gap AS gap FROM valuation.warnings k
                    WHERE k.run_id = ANY(earlier.ids) AND k.code = w.code AND k.subject = w.subject
                        AND k.acknowledgement_id > coalesce(w.acknowledgement_id, 0)
                        AND (k.message = w.message OR w.code <> ALL($2))
                            AND (k.acknowledged_gap IS NULL OR {Gap("w")} <= {MostGrowth} * k.acknowledged_gap)
                    ORDER BY 1 DESC LIMIT 1) known
                WHERE w.run_id = $1) carried
            WHERE target.ctid = carried.place AND target.run_id = $1
            """,
            runId,
            OfOneDay
        );

    // The size of a warning about two prices that differ; null for any other.
    private static string Gap(string warning) =>
        $"""
            CASE WHEN {warning}.code IN ('{string.Join("', '", Gaps)}') THEN (
                SELECT CASE {warning}.code WHEN 'quote-gap' THEN max(abs(quote_gap)) ELSE max(npv) - min(npv) END
                FROM valuation.prices p WHERE p.run_id = {warning}.run_id AND p.trade_id = {warning}.subject) END
            """;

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
