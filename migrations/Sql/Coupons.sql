CREATE OR REPLACE VIEW report.prices AS
SELECT r.date, t.run_id, t.trade_id, t.book, t.engine, t."primary", t.status, t.currency, t.npv, t.forward,
    t.annuity, t.normal_vol, t.std_error, t.dearest_european, t.switch_value, t.message, t.delta,
    t.bartlett_delta, t.gamma, t.vega, t.bartlett_vega, t.theta, t.dv01, t.rho_risk, t.nu_risk, t.type,
    t.index, r.official,
    t.counterparty, t.opening_run_id, o.outdated, t.quote_gap, t.forward_premium
FROM valuation.prices t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');
