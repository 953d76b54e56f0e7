CREATE OR REPLACE VIEW report.risk_factors AS
SELECT r.date, t.*, r.official FROM valuation.risk_factors t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
