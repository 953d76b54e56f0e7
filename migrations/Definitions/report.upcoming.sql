CREATE OR REPLACE VIEW report.upcoming AS
SELECT r.date, t.run_id, t.trade_id, t.due, t.what, t.amount, t.book, t.currency, r.official, t.moneyness_bp
FROM valuation.upcoming t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
