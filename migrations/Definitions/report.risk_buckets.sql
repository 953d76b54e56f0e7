CREATE OR REPLACE VIEW report.risk_buckets AS
SELECT r.date, t.*, r.official FROM valuation.all_buckets t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
