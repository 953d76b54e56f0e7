CREATE OR REPLACE VIEW report.conversions AS
SELECT r.date, t.*, r.official FROM valuation.conversions t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
