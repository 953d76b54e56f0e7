-- OFFSET 0 fences the subquery, so that outdated is worked out once for a run, whatever the statistics say.
CREATE OR REPLACE VIEW report.prices AS
SELECT r.date, r.id AS run_id, t.trade_id, t.book, t.engine, t."primary", t.status, t.currency, t.npv, t.forward,
    t.annuity, t.normal_vol, t.std_error, t.dearest_european, t.switch_value, t.message, t.delta,
    t.bartlett_delta, t.gamma, t.vega, t.bartlett_vega, t.theta, t.dv01, t.rho_risk, t.nu_risk, t.type,
    t.index, r.official,
    t.counterparty, t.opening_run_id, o.outdated, t.quote_gap, t.forward_premium, t.failure_reason, t.root_cause
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT r.id, valuation.outdated_reason(r.id) IS NOT NULL AS outdated OFFSET 0) o
JOIN valuation.prices t ON t.run_id = o.id
WHERE r.status IN ('finished', 'partial');
