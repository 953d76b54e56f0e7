CREATE OR REPLACE VIEW report.scenarios AS
SELECT r.date, t.*, r.official FROM valuation.scenarios t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
