-- A trade's buckets are stored as two arrays, which this unfolds.
CREATE OR REPLACE VIEW report.sensitivities AS
SELECT b.date, b.run_id, b.trade_id, f.measure, f.factor, f.bucket, u.value, f.number, b.official
FROM report.risk_buckets b
CROSS JOIN LATERAL unnest(b.numbers, b.amounts) u (number, value)
JOIN valuation.risk_factors f ON f.run_id = b.run_id AND f.number = u.number;
