-- A trade's events ride along in one cell, as date/event/notional/amount/payment_date, so that the rows import whole.
-- An unwind is left out where a later version has restated the notional.
CREATE OR REPLACE VIEW report.trades AS
SELECT r.date, r.id AS run_id, r.official, (
        SELECT string_agg(
            format('%s/%s/%s/%s/%s', to_char(e.date, 'YYYY-MM-DD'), e.event, e.notional, e.amount, to_char(e.payment_date, 'YYYY-MM-DD')),
            ' ' ORDER BY e.date, e.event)
        FROM market.events e
        WHERE e.trade_id = t.trade_id AND e.id IN (SELECT unnest(event_ids) FROM valuation.run_inputs WHERE run_id = r.id)
            AND NOT (e.event = 'unwind' AND EXISTS (
                SELECT FROM market.trade_versions later
                WHERE later.trade_id = t.trade_id AND later.valid_from > e.date AND later.valid_from <= t.valid_from
                    AND later.notional <> (
                        SELECT notional FROM market.trade_versions v
                        WHERE v.trade_id = t.trade_id AND (v.valid_from IS NULL OR v.valid_from <= e.date)
                        ORDER BY v.valid_from DESC NULLS LAST LIMIT 1)))) AS events,
    t.*
FROM valuation.runs r JOIN valuation.chunks c ON c.run_id = r.id
CROSS JOIN LATERAL unnest(c.trade_ids) held (id) JOIN market.trades t ON t.id = held.id
WHERE r.status IN ('finished', 'partial');
