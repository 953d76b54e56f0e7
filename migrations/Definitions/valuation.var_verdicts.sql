-- The verdict of one day. There is none unless both figures are of the whole book, and of one day: runs may lie a long
-- weekend apart, but no weekday between them may have quotes.
CREATE OR REPLACE VIEW valuation.var_verdicts AS
SELECT r.date, r.id AS run_id, r.official, v.book, v.currency, v.var, h.pnl AS hypothetical_pnl,
    CASE WHEN v.trades_left_out = 0 AND r.date - before.date <= 5 AND NOT EXISTS (
        SELECT FROM market.curve_quotes q WHERE q.date > before.date AND q.date < r.date AND extract(isodow FROM q.date) < 6)
    THEN -h.pnl > v.var END AS exception
FROM valuation.runs r
JOIN valuation.runs before ON before.id = r.previous_run_id
JOIN valuation.var v ON v.run_id = r.previous_run_id AND NOT v.converted
JOIN valuation.market_pnl h ON h.run_id = r.id AND h.book = v.book AND h.currency = v.currency
WHERE r.status IN ('finished', 'partial');
