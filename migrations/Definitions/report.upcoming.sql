CREATE OR REPLACE VIEW report.upcoming AS
SELECT r.date, t.*, r.official FROM valuation.upcoming t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
