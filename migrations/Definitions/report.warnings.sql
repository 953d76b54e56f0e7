CREATE OR REPLACE VIEW report.warnings AS
SELECT r.date, t.run_id, t.code, t.subject, t.message, r.official,
    a.acknowledged_by, a.acknowledged_at, a.comment AS acknowledgement, t.severity, t.impact, t.currency, t.trades
FROM valuation.warnings t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN valuation.acknowledgements a ON a.id = t.acknowledgement_id AND a.comment IS NOT NULL
WHERE r.status IN ('finished', 'partial');
