using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Runs;

internal sealed record Acknowledgement(long Id, string AcknowledgedBy, DateTimeOffset AcknowledgedAt, string Comment);

/// <summary>Some of a run's warnings.</summary>
/// <param name="Subject">Null for all that have the code.</param>
internal sealed record WarningChoice(long RunId, string Code, string? Subject);

/// <summary>A warning that someone has looked at stays known for as long as it comes back in run after run.</summary>
internal static class Acknowledgements
{
    private const int LongestComment = 500;
    private const string Chosen = "run_id = $1 AND code = $2 AND ($3::text IS NULL OR subject = $3)";

    // These tell of one day's quotes or moves. With other figures they are news again.
    private static readonly string[] OfOneDay =
    [
        "price-move",
        "unexplained-pnl",
        "prediction-gap",
        "parameter-move",
        "mark-gap",
        "cash-restated",
        "pnl-incomplete",
        "curve-outlier",
        "curve-outlier-excluded",
        "curve-jump",
        "curve-unchanged",
        "outlier-excluded",
        "outlier-kept",
        "surface-jump",
        "surface-unchanged",
        "surface-level",
        "fx-missing",
    ];

    /// <returns>How many warnings became known.</returns>
    /// <exception cref="RefusedException">The comment is missing, or the run has no such warning that is new.</exception>
    public static int Acknowledge(this NpgsqlConnection connection, WarningChoice choice, string? comment, string user)
    {
        if (comment?.Trim() is not { Length: > 0 and <= LongestComment } reason)
            throw new RefusedException(
                $"Say why the warning is acceptable, in a comment of up to {LongestComment} characters."
            );

        var run = connection.PublishedRun(choice.RunId);
        var id = connection.Scalar<long>(
            "INSERT INTO valuation.acknowledgements (acknowledged_by, acknowledged_at, comment) VALUES ($1, now(), $2) RETURNING id",
            user,
            reason
        );
        var count = connection.Execute(
            $"UPDATE valuation.warnings SET acknowledgement_id = $4 WHERE {Chosen} AND acknowledgement_id IS NULL",
            run.Id,
            choice.Code,
            choice.Subject,
            id
        );
        if (count == 0)
            throw NoneSuch(connection, choice, "new");

        var later = connection.Values<long>(
            $"SELECT id FROM valuation.runs WHERE (date, id) > ($1, $2) AND {RunStore.Published} ORDER BY date, id",
            run.Date,
            run.Id
        );
        later.ForEach(next => connection.CarryAcknowledgements(next, only: id));
        connection.RecordAction(user, "acknowledge", $"{Describe(choice, run)}: {reason}");
        return count;
    }

    /// <summary>Makes them new again, in this run and in those that took them over.</summary>
    /// <inheritdoc cref="Acknowledge"/>
    public static int WithdrawAcknowledgement(this NpgsqlConnection connection, WarningChoice choice, string user)
    {
        var run = connection.PublishedRun(choice.RunId);
        var count = connection.Scalar<long>(
            $"""
            WITH withdrawn AS (
                UPDATE valuation.warnings SET acknowledgement_id = NULL
                WHERE acknowledgement_id IN (SELECT acknowledgement_id FROM valuation.warnings WHERE {Chosen})
                    AND ($3 IS NULL OR subject = $3) AND run_id IN (SELECT id FROM valuation.runs WHERE date >= $4)
                RETURNING run_id)
            SELECT count(*) FROM withdrawn WHERE run_id = $1
            """,
            run.Id,
            choice.Code,
            choice.Subject,
            run.Date
        );
        if (count == 0)
            throw NoneSuch(connection, choice, "acknowledged");

        connection.RecordAction(user, "unacknowledge", Describe(choice, run));
        return (int)count;
    }

    /// <summary>Takes over what is known in its previous run, and in the earlier runs of its date and label.</summary>
    public static int CarryAcknowledgements(this NpgsqlConnection connection, long runId, long? only = null) =>
        connection.Execute(
            """
            UPDATE valuation.warnings target SET acknowledgement_id = carried.id FROM (
                SELECT w.ctid AS place, known.id
                FROM (
                    SELECT ARRAY(
                        SELECT id FROM valuation.runs e
                        WHERE e.date = r.date AND e.id < r.id AND e.label IS NOT DISTINCT FROM r.label) || previous_run_id
                    FROM valuation.runs r WHERE id = $1) earlier (ids),
                    valuation.warnings w, LATERAL (
                    SELECT acknowledgement_id AS id FROM valuation.warnings k
                    WHERE k.run_id = ANY(earlier.ids) AND k.code = w.code AND k.subject = w.subject
                        AND k.acknowledgement_id IS NOT NULL AND ($3::bigint IS NULL OR k.acknowledgement_id = $3)
                        AND (k.message = w.message OR w.code <> ALL($2))
                    ORDER BY 1 DESC LIMIT 1) known
                WHERE w.run_id = $1 AND w.acknowledgement_id IS NULL) carried
            WHERE target.ctid = carried.place
            """,
            runId,
            OfOneDay,
            only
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
