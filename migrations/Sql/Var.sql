CREATE OR REPLACE VIEW report.run_inputs AS
SELECT r.date, r.id AS run_id, used.input_table, used.row_id, used.is_history
FROM valuation.runs r JOIN valuation.run_inputs i ON i.run_id = r.id
CROSS JOIN LATERAL (
    SELECT 'curve_quotes', unnest(i.curve_ids), false
    UNION ALL SELECT 'swaption_vols', unnest(i.swaption_vol_ids), false
    UNION ALL SELECT 'cap_vols', unnest(i.cap_vol_ids), false
    UNION ALL SELECT 'fixings', unnest(i.fixing_ids), false
    UNION ALL SELECT 'trades', unnest(c.trade_ids), false FROM valuation.chunks c WHERE c.run_id = r.id
    UNION ALL SELECT 'events', unnest(i.event_ids), false
    UNION ALL SELECT 'marks', unnest(i.mark_ids), false
    UNION ALL SELECT 'fx_rates', f.id, f.date < r.date FROM market.fx_rates f WHERE f.id = ANY(i.fx_rate_ids)
    UNION ALL SELECT DISTINCT 'curve_quotes', unnest(i.history_curve_ids || i.previous_curve_ids), true
    UNION ALL SELECT DISTINCT 'swaption_vols', unnest(i.history_swaption_vol_ids || i.previous_swaption_vol_ids), true
    UNION ALL SELECT DISTINCT 'cap_vols', unnest(i.history_cap_vol_ids || i.previous_cap_vol_ids), true
) used (input_table, row_id, is_history);

CREATE VIEW report.var AS
SELECT r.date, t.*, r.official FROM valuation.var t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE VIEW report.var_pnl AS
SELECT r.date, t.*, r.official FROM valuation.var_pnl t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE VIEW report.market_pnl AS
SELECT r.date, t.*, r.official FROM valuation.market_pnl t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

-- The verdict of one day. There is none unless both figures are of the whole book, and of one day: runs may lie a long
-- weekend apart, but no weekday between them may have quotes.
CREATE VIEW valuation.var_verdicts AS
SELECT r.date, r.id AS run_id, r.official, v.book, v.currency, v.var, h.pnl AS hypothetical_pnl,
    CASE WHEN v.trades_left_out = 0 AND r.date - before.date <= 5 AND NOT EXISTS (
        SELECT FROM market.curve_quotes q WHERE q.date > before.date AND q.date < r.date AND extract(isodow FROM q.date) < 6)
    THEN -h.pnl > v.var END AS exception
FROM valuation.runs r
JOIN valuation.runs before ON before.id = r.previous_run_id
JOIN valuation.var v ON v.run_id = r.previous_run_id AND NOT v.converted
JOIN valuation.market_pnl h ON h.run_id = r.id AND h.book = v.book AND h.currency = v.currency
WHERE r.status IN ('finished', 'partial');

CREATE VIEW report.backtest AS
SELECT d.date, d.run_id, d.book, d.currency, d.var, d.hypothetical_pnl, d.exception, past.days, past.exceptions,
    CASE WHEN past.days < 250 THEN NULL WHEN past.exceptions < 5 THEN 'green' WHEN past.exceptions < 10 THEN 'yellow' ELSE 'red' END AS zone,
    d.official
FROM valuation.var_verdicts d, LATERAL (
    SELECT count(*) AS days, count(*) FILTER (WHERE exception) AS exceptions FROM (
        SELECT exception FROM valuation.var_verdicts e
        WHERE e.book = d.book AND e.currency = d.currency AND exception IS NOT NULL
            AND (e.run_id = d.run_id OR (e.official AND e.date < d.date))
        ORDER BY e.date DESC LIMIT 250) recent) past;

CREATE VIEW report.var_contributors AS
SELECT r.date, t.*, r.official FROM valuation.var_contributors t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
