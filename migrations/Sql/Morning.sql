-- Whole numbers add up the same in any order, and are far quicker to make than a numeric from a float.
CREATE FUNCTION valuation.in_millionths(amount float8) RETURNS numeric LANGUAGE sql IMMUTABLE AS $body$
    SELECT CASE WHEN abs(amount) < 1e12 THEN (amount * 1e6)::bigint::numeric ELSE round(amount * 1e6)::numeric END
$body$;

CREATE VIEW valuation.pnl_sums AS
SELECT run_id, book, currency, sum(profit::numeric) AS profit, sum(unexplained::numeric) AS unexplained,
    count(*) - count(profit) AS no_profit, sum(total::numeric) AS change,
    sum(valuation.in_millionths(predicted)) / 1e6 AS predicted,
    sum(valuation.in_millionths(prediction_gap)) / 1e6 AS prediction_gap,
    sum(valuation.in_millionths("time")) / 1e6 AS "time",
    sum(valuation.in_millionths(rates)) / 1e6 AS rates,
    sum(valuation.in_millionths(vol)) / 1e6 AS vol,
    sum(valuation.in_millionths(smile)) / 1e6 AS smile,
    sum(valuation.in_millionths(CASE WHEN message = 'new' THEN trade_changes WHEN trade_changes IS NOT NULL THEN 0 END)) / 1e6 AS new_trades,
    sum(valuation.in_millionths(CASE WHEN message = 'new' THEN 0 ELSE trade_changes END)) / 1e6 AS other_events
FROM valuation.all_pnl GROUP BY run_id, book, currency;

UPDATE valuation.totals t
SET "time" = s."time", rates = s.rates, vol = s.vol, smile = s.smile, new_trades = s.new_trades, other_events = s.other_events
FROM valuation.pnl_sums s
WHERE s.run_id = t.run_id AND s.book = t.book AND s.currency IS NOT DISTINCT FROM t.currency;

CREATE OR REPLACE VIEW report.totals AS
SELECT r.date, t.run_id, t.book, t.currency, t.trades, t.failed_trades, t.npv, t.dv01, t.vega, t.theta,
    t.trades_without_risk, t.profit, t.unexplained, t.trades_without_profit, r.official,
    t.carried_trades, t.reporting_currency, t.fx_rate, t.reporting_npv, t.reporting_profit, t.fx_effect, o.outdated,
    t.predicted, t.prediction_gap, t."time", t.rates, t.vol, t.smile, t.new_trades, t.other_events
FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.warnings AS
SELECT r.date, t.run_id, t.code, t.subject, t.message, r.official,
    a.acknowledged_by, a.acknowledged_at, a.comment AS acknowledgement
FROM valuation.warnings t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN valuation.acknowledgements a ON a.id = t.acknowledgement_id AND a.comment IS NOT NULL
WHERE r.status IN ('finished', 'partial');
