CREATE OR REPLACE VIEW report.market_pnl AS
SELECT r.date, t.*, r.official FROM valuation.market_pnl t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
