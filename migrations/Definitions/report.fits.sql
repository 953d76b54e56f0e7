CREATE OR REPLACE VIEW report.fits AS
SELECT r.date, t.*, r.official FROM valuation.fits t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
