using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Lets a scheduled date go ahead when its market data comes, also after it has failed for want of it.</summary>
internal static class AwaitedData
{
    // A count, since a slow transaction can commit a lower id later.
    private const string Stamp =
        "(SELECT count(*) FROM market.changes c WHERE c.first_date BETWEEN q.date - 7 AND q.date)";

    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(14);

    /// <summary>It must be read before the inputs are.</summary>
    public static long DataStamp(this NpgsqlConnection connection, DateOnly date) =>
        connection.Scalar<long>($"SELECT {Stamp} FROM (SELECT $1::date AS date) q", date);

    public static void AwaitData(this NpgsqlConnection connection, long requestId, long stamp) =>
        connection.Execute("UPDATE valuation.requests SET data_stamp = $2 WHERE id = $1", requestId, stamp);

    /// <summary>Readies the waiting requests whose data or deadline has come, and repeats the failed ones whose data has.</summary>
    /// <param name="notifyAt">Null where there is no webhook.</param>
    public static int WakeOnData(this NpgsqlConnection connection, DateTimeOffset now, DateTimeOffset? notifyAt)
    {
        now = now.ToUniversalTime();
        connection.Execute(
            $"""
            UPDATE valuation.requests SET ready_at = now() WHERE id IN (
                SELECT id FROM valuation.requests q
                WHERE data_stamp IS NOT NULL AND done_at IS NULL AND ready_at > now() AND (deadline <= $1 OR data_stamp <> {Stamp})
                FOR NO KEY UPDATE SKIP LOCKED)
            """,
            now
        );

        // Nothing is left to do for a date that has been valued since, or that lies too far back.
        var ended = connection.Query<Failure>(
            $"""
            UPDATE valuation.requests f SET data_stamp = NULL WHERE id IN (
                SELECT id FROM valuation.requests q
                WHERE data_stamp IS NOT NULL AND done_at IS NOT NULL AND (deadline < $1 OR data_stamp <> {Stamp})
                FOR NO KEY UPDATE SKIP LOCKED)
            RETURNING id, requested_by, deadline >= $1 AND NOT EXISTS (
                SELECT FROM valuation.runs r
                WHERE r.date = f.date AND r.official AND r.status = 'finished' AND r.created_at > f.done_at
                    AND (r.markets IS NULL OR r.markets @> f.markets)) AS is_wanted
            """,
            now - LongestWait
        );
        foreach (var failure in ended.Where(failure => failure.IsWanted).OrderBy(failure => failure.Id))
            connection.RepeatRequest(failure.Id, failure.RequestedBy, notifyAt, isQuiet: true);
        return ended.Count;
    }

    private sealed record Failure(long Id, string RequestedBy, bool IsWanted);
}
