CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.events EXECUTE FUNCTION market.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.fx_rates EXECUTE FUNCTION market.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.marks EXECUTE FUNCTION market.refuse_change();

CREATE VIEW market.current_events AS
SELECT * FROM (
    SELECT DISTINCT ON (date, trade_id, event) * FROM market.events ORDER BY date, trade_id, event, id DESC) latest
WHERE NOT withdrawn;

CREATE VIEW market.current_fx_rates AS
SELECT * FROM (SELECT DISTINCT ON (date, pair) * FROM market.fx_rates ORDER BY date, pair, id DESC) latest
WHERE NOT withdrawn;

CREATE VIEW market.current_marks AS
SELECT * FROM (
    SELECT DISTINCT ON (date, trade_id, source) * FROM market.marks ORDER BY date, trade_id, source, id DESC) latest
WHERE NOT withdrawn;

-- A trade's key is its id and its valid_from. This order lets a day's book be read without sorting.
CREATE INDEX ix_trades_versions ON market.trades (trade_id, valid_from DESC NULLS LAST, id DESC);

-- Withdrawing a trade without naming a version withdraws them all.
CREATE FUNCTION market.withdraw_versions() RETURNS trigger LANGUAGE plpgsql AS $body$
DECLARE
    version market.trades;
BEGIN
    FOR version IN SELECT * FROM market.trade_versions WHERE trade_id = NEW.trade_id AND valid_from IS NOT NULL AND id < NEW.id LOOP
        version.withdrawn := true;
        version.import_id := NEW.import_id;
        version.recorded_at := now();
        INSERT INTO market.trades OVERRIDING USER VALUE SELECT version.*;
    END LOOP;
    RETURN NULL;
END
$body$;

CREATE TRIGGER withdraw_versions AFTER INSERT ON market.trades FOR EACH ROW
WHEN (NEW.withdrawn AND NEW.valid_from IS NULL AND current_setting('batchval.undoing', true) IS DISTINCT FROM 'on')
EXECUTE FUNCTION market.withdraw_versions();

-- The valuation dates that a row of market.trades bears on: from where it, or the row that it corrects, begins, up to
-- the trade's next version. A row that only changes terminated_on leaves the days before that alone.
CREATE VIEW valuation.trade_spans AS
SELECT t.id, t.recorded_at,
    CASE WHEN t.valid_from IS NULL AND coalesce(old.index, t.index) = t.index THEN t.index END AS index,
    greatest(t.valid_from, CASE
        WHEN old.id IS NOT NULL AND t.terminated_on IS DISTINCT FROM old.terminated_on
            AND to_jsonb(t) - bookkeeping = old.terms - bookkeeping THEN least(t.terminated_on, old.terminated_on)
        WHEN t.valid_from IS NOT NULL THEN t.valid_from
        WHEN t.trade_date IS NULL OR (old.id IS NOT NULL AND old.trade_date IS NULL) THEN '-infinity'
        ELSE least(t.trade_date, old.trade_date) END) AS first_date,
    coalesce(
        (SELECT min(valid_from) - 1 FROM market.trade_versions later
         WHERE later.trade_id = t.trade_id AND later.valid_from > coalesce(t.valid_from, '-infinity')),
        'infinity') AS last_date
FROM market.trades t
LEFT JOIN LATERAL (
    -- The whole row, since a star would not take in the terms that later migrations add.
    SELECT id, index, trade_date, terminated_on, to_jsonb(earlier) AS terms FROM market.trades earlier
    WHERE trade_id = t.trade_id AND valid_from IS NOT DISTINCT FROM t.valid_from AND id < t.id
    ORDER BY id DESC LIMIT 1) old ON true,
LATERAL (SELECT ARRAY['id', 'import_id', 'recorded_at', 'terminated_on']) ignored (bookkeeping);

-- Each statement that adds inputs says which valuation dates they bear on, so that a run can tell cheaply that it is
-- outdated. It runs as the owner, so a feed needs no further right.
CREATE FUNCTION market.log_change() RETURNS trigger LANGUAGE plpgsql
SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off SET enable_nestloop = on AS $body$
BEGIN
    CASE TG_TABLE_NAME
    WHEN 'trades' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date)
        SELECT TG_TABLE_NAME, s.index, min(s.first_date), s.last_date
        FROM added JOIN valuation.trade_spans s USING (id) WHERE s.first_date <= s.last_date GROUP BY s.index, s.last_date;
    WHEN 'events' THEN
        INSERT INTO market.changes (input_table, first_date, last_date)
        SELECT TG_TABLE_NAME, min(date), 'infinity' FROM added HAVING count(*) > 0;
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

DO $body$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY ARRAY['curve_quotes', 'swaption_vols', 'cap_vols', 'fixings', 'trades', 'events', 'fx_rates', 'marks'] LOOP
        EXECUTE format(
            'CREATE TRIGGER log_change AFTER INSERT ON market.%I REFERENCING NEW TABLE AS added EXECUTE FUNCTION market.log_change()',
            name);
    END LOOP;
END
$body$;

-- Runs from before the log are judged by the times at which rows were recorded.
INSERT INTO market.changes (input_table, index, first_date, last_date, recorded_at)
SELECT * FROM (
    SELECT 'curve_quotes', NULL, date, date, recorded_at FROM market.curve_quotes
    UNION SELECT 'swaption_vols', index, date, date, recorded_at FROM market.swaption_vols
    UNION SELECT 'cap_vols', index, date, date, recorded_at FROM market.cap_vols
    UNION SELECT 'fixings', index, date, date + 400, recorded_at FROM market.fixings
    UNION SELECT 'trades', index, min(first_date), last_date, recorded_at FROM valuation.trade_spans
        GROUP BY index, last_date, recorded_at) earlier (input_table, index, first_date, last_date, recorded_at)
WHERE recorded_at > (SELECT min(created_at) FROM valuation.runs)
ORDER BY recorded_at;

UPDATE valuation.run_inputs i SET last_change_id = seen.id
FROM (
    SELECT run_id, coalesce(max(change_id) OVER (ORDER BY at, run_id NULLS FIRST), 0) AS id FROM (
        SELECT created_at, id, NULL::bigint FROM valuation.runs
        UNION ALL SELECT recorded_at, NULL, id FROM market.changes) timeline (at, run_id, change_id)) seen
WHERE seen.run_id = i.run_id;
