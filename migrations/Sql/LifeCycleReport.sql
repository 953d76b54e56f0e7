-- The run that stands for the latest date before a day: the official one, or the newest what-if with the label.
CREATE FUNCTION valuation.run_before(day date, wanted_label text) RETURNS bigint LANGUAGE plpgsql STABLE AS $body$
BEGIN
    IF wanted_label IS NULL THEN
        RETURN (SELECT id FROM valuation.runs WHERE official AND date < day ORDER BY date DESC LIMIT 1);
    END IF;
    RETURN (
        SELECT id FROM valuation.runs
        WHERE label = wanted_label AND date < day AND status IN ('finished', 'partial') AND NOT calibrate_only
        ORDER BY date DESC, id DESC LIMIT 1);
END
$body$;

-- The kinds of input that bear on a run and have changed since it was frozen; null for none.
CREATE FUNCTION valuation.changed_inputs(run bigint) RETURNS text LANGUAGE plpgsql STABLE COST 10000
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $body$
DECLARE
    r valuation.runs;
    i record;
BEGIN
    SELECT last_change_id, unseen_change_ids, earlier_dates, fx_dates INTO i FROM valuation.run_inputs WHERE run_id = run;
    IF NOT FOUND THEN
        RETURN NULL;
    END IF;

    SELECT * INTO r FROM valuation.runs WHERE id = run;
    RETURN (
        SELECT string_agg(DISTINCT replace(c.input_table, '_', ' '), ', ')
        FROM (
            SELECT * FROM market.changes WHERE first_date = ANY(r.date || i.earlier_dates || i.fx_dates) AND id > i.last_change_id
            UNION ALL SELECT * FROM market.changes WHERE last_date > first_date AND id > i.last_change_id AND first_date < r.date
            UNION ALL SELECT * FROM market.changes WHERE id = ANY(i.unseen_change_ids)) c
        WHERE (r.markets IS NULL OR c.index IS NULL OR c.index = ANY(r.markets))
            AND CASE
                WHEN c.input_table = 'fx_rates' THEN c.first_date = ANY(i.fx_dates)
                WHEN c.input_table IN ('curve_quotes', 'swaption_vols', 'cap_vols')
                    THEN c.first_date = ANY(r.date || i.earlier_dates)
                WHEN r.date NOT BETWEEN c.first_date AND c.last_date THEN false
                WHEN c.input_table IN ('trades', 'events', 'marks') THEN NOT r.calibrate_only
                -- An overnight rate is published the morning after its date, and nothing on that date reads it.
                WHEN c.input_table = 'fixings' AND c.first_date = r.date THEN NOT EXISTS (
                    SELECT FROM jsonb_each_text(r.settings::jsonb -> 'Indices' -> c.index)
                    WHERE lower(key) = 'kind' AND lower(value) = 'overnight')
                ELSE true END);
END
$body$;

-- Why a published run no longer says what a new one would; null if it still does.
CREATE FUNCTION valuation.outdated_reason(run bigint) RETURNS text LANGUAGE plpgsql STABLE COST 10000
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $body$
DECLARE
    r valuation.runs;
    standing valuation.runs;
    changed text;
BEGIN
    SELECT * INTO r FROM valuation.runs WHERE id = run AND status IN ('finished', 'partial');
    IF NOT FOUND THEN
        RETURN NULL;
    END IF;

    changed := valuation.changed_inputs(run);
    IF changed IS NOT NULL THEN
        RETURN 'its inputs have changed: ' || changed;
    END IF;

    SELECT * INTO standing FROM valuation.runs WHERE id = valuation.run_before(r.date, r.label);
    IF r.calibrate_only OR standing.id IS NULL OR standing.id = r.previous_run_id THEN
        RETURN NULL;
    END IF;

    -- A signed-off day need not be signed again because the day before was redone with the very same prices.
    IF standing.failed_trades + standing.carried_trades = 0 AND standing.markets IS NULL AND EXISTS (
        SELECT FROM valuation.runs used, valuation.sign_offs s
        WHERE used.id = r.previous_run_id AND used.fingerprint = standing.fingerprint AND s.run_id = run) THEN
        RETURN NULL;
    END IF;

    RETURN format('the run before it is now run %s, for %s', standing.id, to_char(standing.date, 'YYYY-MM-DD'));
END
$body$;

CREATE OR REPLACE VIEW report.runs AS
SELECT r.date, r.id AS run_id, r.status, r.official, r.label, r.trades, r.failed_trades, r.smiles, r.failed_smiles,
    r.failed_curves, r.warnings, r.created_at, r.finished_at, s.signed_by, s.signed_at, r.message, r.calibrate_only,
    r.markets, r.version, r.settings::jsonb, r.previous_run_id, r.carried_trades,
    o.reason IS NOT NULL AS outdated, o.reason AS outdated_reason,
    s.comment AS sign_off_comment, CASE WHEN s.id IS NOT NULL THEN s.outdated_reason IS NOT NULL END AS signed_outdated
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT valuation.outdated_reason(r.id) AS reason OFFSET 0) o
LEFT JOIN LATERAL (SELECT * FROM valuation.sign_offs WHERE run_id = r.id ORDER BY id DESC LIMIT 1) s ON true;

CREATE OR REPLACE VIEW report.run_inputs AS
SELECT r.date, r.id AS run_id, used.input_table, used.row_id, used.is_history
FROM valuation.runs r JOIN valuation.run_inputs i ON i.run_id = r.id
CROSS JOIN LATERAL (
    SELECT 'curve_quotes', unnest(i.curve_ids), false
    UNION ALL SELECT 'swaption_vols', unnest(i.swaption_vol_ids), false
    UNION ALL SELECT 'cap_vols', unnest(i.cap_vol_ids), false
    UNION ALL SELECT 'fixings', unnest(i.fixing_ids), false
    UNION ALL SELECT 'trades', unnest(c.trade_ids), false FROM valuation.chunks c WHERE c.run_id = r.id
    UNION ALL SELECT 'events', unnest(i.event_ids), false
    UNION ALL SELECT 'marks', unnest(i.mark_ids), false
    UNION ALL SELECT 'fx_rates', f.id, f.date < r.date FROM market.fx_rates f WHERE f.id = ANY(i.fx_rate_ids)
    UNION ALL SELECT 'curve_quotes', unnest(i.history_curve_ids), true
    UNION ALL SELECT DISTINCT 'swaption_vols', unnest(i.history_swaption_vol_ids || i.previous_swaption_vol_ids), true
    UNION ALL SELECT 'cap_vols', unnest(i.previous_cap_vol_ids), true) used (input_table, row_id, is_history);

-- As an aggregate, outdated is worked out once for a run, and not at all for a query that does not ask for it.
CREATE OR REPLACE VIEW report.prices AS
SELECT r.date, t.run_id, t.trade_id, t.book, t.engine, t."primary", t.status, t.currency, t.npv, t.forward,
    t.annuity, t.normal_vol, t.std_error, t.dearest_european, t.switch_value, t.message, t.delta,
    t.bartlett_delta, t.gamma, t.vega, t.bartlett_vega, t.theta, t.dv01, t.rho_risk, t.nu_risk, t.type,
    t.index, r.official,
    t.counterparty, t.opening_run_id, o.outdated
FROM valuation.prices t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.pnl AS
SELECT r.date, t.run_id, t.trade_id, t.book, t.currency, t.previous_run_id, t.total, t."time", t.rates, t.vol,
    t.smile, t.cash, t.trade_changes, t.unexplained, t.profit, t.message, r.official,
    t.counterparty, o.outdated
FROM valuation.pnl t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.totals AS
SELECT r.date, t.run_id, t.book, t.currency, t.trades, t.failed_trades, t.npv, t.dv01, t.vega, t.theta,
    t.trades_without_risk, t.profit, t.unexplained, t.trades_without_profit, r.official,
    t.carried_trades, t.reporting_currency, t.fx_rate, t.reporting_npv, t.reporting_profit, t.fx_effect, o.outdated
FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');

CREATE VIEW report.upcoming AS
SELECT r.date, t.*, r.official FROM valuation.upcoming t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE VIEW report.conversions AS
SELECT r.date, t.*, r.official FROM valuation.conversions t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE VIEW report.counterparty_totals AS
SELECT date, run_id, counterparty, currency, sum(trades)::int AS trades, sum(failed)::int AS failed_trades,
    sum(npv::numeric)::double precision AS npv, sum(dv01::numeric)::double precision AS dv01,
    sum(vega::numeric)::double precision AS vega, sum(profit::numeric)::double precision AS profit,
    sum(no_profit)::int AS trades_without_profit, official
FROM (
    SELECT date, run_id, official, counterparty, currency, 1 AS trades, (npv IS NULL)::int AS failed, npv, dv01, vega,
        NULL::double precision AS profit, 0 AS no_profit
    FROM report.prices WHERE "primary"
    UNION ALL
    SELECT date, run_id, official, counterparty, currency, 0, 0, NULL, NULL, NULL, profit, (profit IS NULL)::int
    FROM report.pnl) parts
GROUP BY date, run_id, official, counterparty, currency;

-- With the marks as they are now, since they often come after the run.
CREATE VIEW report.mark_gaps AS
SELECT r.date, r.id AS run_id, m.trade_id, m.source, p.npv, m.npv AS mark, p.npv - m.npv AS gap, p.book, p.currency, r.official
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT * FROM market.current_marks WHERE date = r.date OFFSET 0) m
LEFT JOIN valuation.prices p ON p.run_id = r.id AND p.trade_id = m.trade_id AND p."primary"
WHERE r.status IN ('finished', 'partial') AND NOT r.calibrate_only;
