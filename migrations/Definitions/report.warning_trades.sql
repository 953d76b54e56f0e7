CREATE OR REPLACE VIEW report.warning_trades AS
SELECT r.date, t.*, r.official FROM valuation.warning_trades t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
