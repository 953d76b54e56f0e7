CREATE OR REPLACE VIEW report.backtest AS
SELECT d.date, d.run_id, d.book, d.currency, d.var, d.hypothetical_pnl, d.exception, past.days, past.exceptions,
    CASE WHEN past.days < 250 THEN NULL WHEN past.exceptions < 5 THEN 'green' WHEN past.exceptions < 10 THEN 'yellow' ELSE 'red' END AS zone,
    d.official
FROM valuation.var_verdicts d, LATERAL (
    SELECT count(*) AS days, count(*) FILTER (WHERE exception) AS exceptions FROM (
        SELECT exception FROM valuation.var_verdicts e
        WHERE e.book = d.book AND e.currency = d.currency AND exception IS NOT NULL
            AND (e.run_id = d.run_id OR (e.official AND e.date < d.date))
        ORDER BY e.date DESC LIMIT 250) recent) past;
