CREATE OR REPLACE VIEW report.calibrations AS
SELECT r.date, t.*, r.official FROM valuation.calibrations t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
