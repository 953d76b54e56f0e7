namespace BatchValuation.Storage.Inputs;

/// <summary>The book on a date, for queries that must not load all of it.</summary>
internal static class HeldTrades
{
    /// <summary>
    /// The version of each trade that holds on a date, with what its events up to then say. <c>ends_on</c> is
    /// <c>Booking.EndsOn</c>, and <c>is_live</c> says that it has been traded and has not ended.
    /// </summary>
    /// <param name="date">An SQL expression.</param>
    /// <param name="columns">Further ones; null for all. The fewer, the quicker.</param>
    public static string On(string date, string? columns = null) =>
        $"""
            (SELECT *, coalesce(trade_date <= {date}, true) AND coalesce(ends_on > {date}, true) AS is_live
             FROM (
                SELECT DISTINCT ON (trade_id) * FROM (
                    SELECT DISTINCT ON (trade_id, valid_from)
                        {(
                columns is null ? "*" : $"id, trade_id, valid_from, withdrawn, trade_date, terminated_on, {columns}"
            )}
                    FROM market.trades WHERE valid_from IS NULL OR valid_from <= {date}
                    ORDER BY trade_id, valid_from DESC NULLS LAST, id DESC) versions
                WHERE NOT withdrawn ORDER BY trade_id, valid_from DESC NULLS LAST) holding
             LEFT JOIN (
                SELECT trade_id, min(date) AS first_event, max(date) FILTER (WHERE event <> 'fee') AS last_change,
                    min(date) FILTER (WHERE event = 'terminate' OR (event = 'unwind' AND notional = 0)) AS ended_by_event,
                    max(coalesce(payment_date, date)) FILTER (WHERE amount IS NOT NULL OR event = 'exercise') AS last_amount
                FROM market.current_events WHERE date <= {date} GROUP BY trade_id) happened USING (trade_id),
             LATERAL (SELECT least(terminated_on, ended_by_event) AS ends_on) ending)
            """;
}
