CREATE OR REPLACE VIEW report.unused_quotes AS
SELECT r.date, t.*, r.official FROM valuation.unused_quotes t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
