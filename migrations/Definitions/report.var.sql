CREATE OR REPLACE VIEW report.var AS
SELECT r.date, t.*, r.official FROM valuation.var t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
