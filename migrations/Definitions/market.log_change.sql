-- Each statement that adds inputs says which valuation dates they bear on, so that a run can tell cheaply that it is
-- outdated. It runs as the owner, so a feed needs no further right.
CREATE OR REPLACE FUNCTION market.log_change() RETURNS trigger LANGUAGE plpgsql
SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off SET enable_nestloop = on AS $body$
BEGIN
    CASE TG_TABLE_NAME
    WHEN 'trades' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date, trade_ids, trade_dates)
        SELECT TG_TABLE_NAME, s.index, min(s.first_date), s.last_date,
            (array_agg(trade_id ORDER BY s.first_date, trade_id))[1:20],
            (array_agg(s.first_date ORDER BY s.first_date, trade_id))[1:20]
        FROM added JOIN valuation.trade_spans s USING (id) WHERE s.first_date <= s.last_date GROUP BY s.index, s.last_date;
    WHEN 'events' THEN
        INSERT INTO market.changes (input_table, first_date, last_date, trade_ids, trade_dates)
        SELECT TG_TABLE_NAME, min(date), 'infinity',
            (array_agg(trade_id ORDER BY date, trade_id))[1:20], (array_agg(date ORDER BY date, trade_id))[1:20]
        FROM added HAVING count(*) > 0;
    WHEN 'fixings' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date)
        SELECT DISTINCT TG_TABLE_NAME, index, date, date + 400 FROM added;
    WHEN 'swaption_vols', 'cap_vols' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date)
        SELECT DISTINCT TG_TABLE_NAME, index, date, date FROM added;
    ELSE
        INSERT INTO market.changes (input_table, first_date, last_date)
        SELECT DISTINCT TG_TABLE_NAME, date, date FROM added;
    END CASE;
    RETURN NULL;
END
$body$;
