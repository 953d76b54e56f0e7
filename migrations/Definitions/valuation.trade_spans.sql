-- The valuation dates that a row of market.trades bears on: from where it, or the row that it corrects, begins, up to
-- the trade's next version. A row that only changes terminated_on leaves the days before that alone.
CREATE OR REPLACE VIEW valuation.trade_spans AS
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
