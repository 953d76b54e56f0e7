-- With the marks as they are now, since they often come after the run.
CREATE OR REPLACE VIEW report.mark_gaps AS
SELECT r.date, r.id AS run_id, m.trade_id, m.source, p.npv, m.npv AS mark, p.npv - m.npv AS gap, p.book, p.currency, r.official
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT * FROM market.current_marks WHERE date = r.date OFFSET 0) m
LEFT JOIN valuation.prices p ON p.run_id = r.id AND p.trade_id = m.trade_id AND p."primary"
WHERE r.status IN ('finished', 'partial') AND NOT r.calibrate_only;
