CREATE OR REPLACE VIEW report.model_parameters AS
SELECT r.date, t.*, r.official FROM valuation.model_parameters t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
