-- As an aggregate, outdated is worked out once for a run, and not at all for a query that does not ask for it.
CREATE OR REPLACE VIEW report.totals AS
SELECT r.date, t.run_id, t.book, t.currency, t.trades, t.failed_trades, t.npv, t.dv01, t.vega, t.theta,
    t.trades_without_risk, t.profit, t.unexplained, t.trades_without_profit, r.official,
    t.carried_trades, t.reporting_currency, t.fx_rate, t.reporting_npv, t.reporting_profit, t.fx_effect, o.outdated,
    t.predicted, t.prediction_gap, t."time", t.rates, t.vol, t.smile, t.new_trades, t.other_events
FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');
