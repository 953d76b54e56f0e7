-- The kinds of input that bear on a run and have changed since it was frozen, with the first trades; null for none.
CREATE OR REPLACE FUNCTION valuation.changed_inputs(run bigint) RETURNS text LANGUAGE plpgsql STABLE COST 10000
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $body$
DECLARE
    r record;
    i record;
BEGIN
    SELECT last_change_id, unseen_change_ids, earlier_dates, fx_dates, overnight_indices INTO i
    FROM valuation.run_inputs WHERE run_id = run;
    IF NOT FOUND THEN
        RETURN NULL;
    END IF;

    SELECT date, markets, calibrate_only INTO r FROM valuation.runs WHERE id = run;
    RETURN (
        SELECT string_agg(
            replace(input_table, '_', ' ') || coalesce(
                ' (' || array_to_string(trades[1:5], ', ') || CASE WHEN trades[6] IS NULL THEN ')' ELSE ' and more)' END,
                ''),
            ', ' ORDER BY input_table)
        FROM (
            SELECT c.input_table, array_agg(DISTINCT named.trade_id) FILTER (WHERE named.since <= r.date) AS trades
            FROM (
                SELECT * FROM market.changes
                WHERE first_date = ANY(r.date || i.earlier_dates || i.fx_dates) AND id > i.last_change_id
                UNION ALL SELECT * FROM market.changes
                WHERE last_date > first_date AND id > i.last_change_id AND first_date < r.date
                UNION ALL SELECT * FROM market.changes WHERE id = ANY(i.unseen_change_ids)) c
            LEFT JOIN LATERAL unnest(c.trade_ids, c.trade_dates) named (trade_id, since) ON true
            WHERE (r.markets IS NULL OR c.index IS NULL OR c.index = ANY(r.markets))
                AND CASE
                    WHEN c.input_table = 'fx_rates' THEN c.first_date = ANY(i.fx_dates)
                    WHEN c.input_table IN ('curve_quotes', 'swaption_vols', 'cap_vols')
                        THEN c.first_date = ANY(r.date || i.earlier_dates)
                    WHEN r.date NOT BETWEEN c.first_date AND c.last_date THEN false
                    WHEN c.input_table IN ('trades', 'events', 'marks') THEN NOT r.calibrate_only
                    -- An overnight rate is published the morning after its date, and nothing on that date reads it.
                    WHEN c.input_table = 'fixings' AND c.first_date = r.date THEN c.index <> ALL(i.overnight_indices)
                    ELSE true END
            GROUP BY c.input_table) changed);
END
$body$;
