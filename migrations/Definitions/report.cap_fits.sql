CREATE OR REPLACE VIEW report.cap_fits AS
SELECT r.date, t.*, r.official FROM valuation.cap_fits t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
