-- OFFSET 0 fences the subquery, so that outdated is worked out once for a run, whatever the statistics say.
CREATE OR REPLACE VIEW report.pnl AS
SELECT r.date, r.id AS run_id, t.trade_id, t.book, t.currency, coalesce(t.previous_run_id, r.previous_run_id) AS previous_run_id,
    t.total, t."time", t.rates, t.vol, t.smile, t.cash, t.trade_changes, t.unexplained, t.profit, t.message, r.official,
    t.counterparty, o.outdated, t.predicted, t.prediction_gap, t.change
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT r.id, valuation.outdated_reason(r.id) IS NOT NULL AS outdated OFFSET 0) o
JOIN valuation.all_pnl t ON t.run_id = o.id
WHERE r.status IN ('finished', 'partial');
