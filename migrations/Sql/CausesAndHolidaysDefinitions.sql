-- Generated from Definitions/ by ./build.sh migration CausesAndHolidays

-- One spelling for each tenor, so that 12M corrects 1Y.
CREATE OR REPLACE FUNCTION market.canonical_tenor(tenor text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $body$
DECLARE
    parts text[] := regexp_match(upper(btrim(tenor)), '^(?:([0-9]{1,5})Y)?(?:([0-9]{1,5})M)?(?:([0-9]{1,5})W)?(?:([0-9]{1,5})D)?$');
    months int := 12 * coalesce(parts[1]::int, 0) + coalesce(parts[2]::int, 0);
    days int := 7 * coalesce(parts[3]::int, 0) + coalesce(parts[4]::int, 0);
BEGIN
    IF (months > 0) = (days > 0) OR months > 1200 OR days > 36500 THEN
        RAISE EXCEPTION '"%" is not a tenor such as 1W, 6M or 10Y', tenor USING ERRCODE = 'check_violation';
    END IF;
    RETURN CASE WHEN days % 7 > 0 THEN days || 'D' WHEN days > 0 THEN days / 7 || 'W' WHEN months % 12 > 0 THEN months || 'M' ELSE months / 12 || 'Y' END;
END
$body$;

CREATE OR REPLACE VIEW market.current_cap_vols AS
SELECT * FROM (
    SELECT DISTINCT ON (date, index, maturity, strike) * FROM market.cap_vols
    ORDER BY date, index, maturity, strike, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW market.current_curve_quotes AS
SELECT * FROM (
    SELECT DISTINCT ON (date, curve, instrument, tenor) * FROM market.curve_quotes
    ORDER BY date, curve, instrument, tenor, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW market.current_events AS
SELECT * FROM (
    SELECT DISTINCT ON (date, trade_id, event) * FROM market.events ORDER BY date, trade_id, event, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW market.current_fixings AS
SELECT * FROM (
    SELECT DISTINCT ON (date, index) * FROM market.fixings
    ORDER BY date, index, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW market.current_fx_rates AS
SELECT * FROM (SELECT DISTINCT ON (date, pair) * FROM market.fx_rates ORDER BY date, pair, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW market.current_marks AS
SELECT * FROM (
    SELECT DISTINCT ON (date, trade_id, source) * FROM market.marks ORDER BY date, trade_id, source, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW market.current_swaption_vols AS
SELECT * FROM (
    SELECT DISTINCT ON (date, index, expiry, tenor, "offset", strike) * FROM market.swaption_vols
    ORDER BY date, index, expiry, tenor, "offset", strike, id DESC) latest
WHERE NOT withdrawn;

-- Nothing is overwritten: runs refer to these rows by id.
CREATE OR REPLACE FUNCTION market.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    RAISE EXCEPTION 'rows of %.% are never changed or removed', TG_TABLE_SCHEMA, TG_TABLE_NAME
        USING HINT = 'Insert the corrected row, or the same row with withdrawn = true.', ERRCODE = 'integrity_constraint_violation';
END
$body$;

-- For sorting canonical tenors.
CREATE OR REPLACE FUNCTION market.tenor_years(tenor text) RETURNS double precision LANGUAGE sql IMMUTABLE AS $body$
    SELECT left(tenor, -1)::double precision * CASE right(tenor, 1) WHEN 'Y' THEN 1 WHEN 'M' THEN 1 / 12.0 WHEN 'W' THEN 7 / 365.0 ELSE 1 / 365.0 END
$body$;

CREATE OR REPLACE VIEW market.trade_versions AS
SELECT * FROM (
    SELECT DISTINCT ON (trade_id, valid_from) * FROM market.trades
    ORDER BY trade_id, valid_from DESC NULLS LAST, id DESC) latest
WHERE NOT withdrawn;

CREATE OR REPLACE VIEW report.actions AS SELECT id, done_at, done_by, action, detail FROM valuation.actions;

CREATE OR REPLACE VIEW report.calibrations AS
SELECT r.date, t.*, r.official FROM valuation.calibrations t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.cap_fits AS
SELECT r.date, t.*, r.official FROM valuation.cap_fits t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.conversions AS
SELECT r.date, t.*, r.official FROM valuation.conversions t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.curves AS
SELECT r.date, t.run_id, t.curve, t.pillar, t.discount_factor, t.zero_rate, t.instrument, t.tenor, t.quote, t.error,
    r.official, t.convexity, t.convexity_source, t.against
FROM valuation.curves t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.fits AS
SELECT r.date, t.*, r.official FROM valuation.fits t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

-- Of the built-in calendars, as each run had them. A user's own are in the run's settings.
CREATE OR REPLACE VIEW report.holidays AS
SELECT r.date, r.id AS run_id, used.calendar, unnest(l.holidays) AS holiday
FROM valuation.runs r
CROSS JOIN LATERAL jsonb_each_text(r.settings::jsonb #> '{BuiltIn,Holidays}') used (calendar, digest)
JOIN valuation.holiday_lists l ON l.digest = used.digest;

CREATE OR REPLACE VIEW report.market_pnl AS
SELECT r.date, t.*, r.official FROM valuation.market_pnl t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.model_parameters AS
SELECT r.date, t.*, r.official FROM valuation.model_parameters t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.risk_factors AS
SELECT r.date, t.*, r.official FROM valuation.risk_factors t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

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
    UNION ALL SELECT 'fx_rates', f.id, f.date < r.date FROM market.fx_rates f
        WHERE f.id = ANY(i.fx_rate_ids || i.previous_fx_rate_ids)
    UNION ALL SELECT DISTINCT 'curve_quotes', unnest(i.history_curve_ids || i.previous_curve_ids || i.skipped_curve_ids), true
    UNION ALL SELECT DISTINCT 'swaption_vols', unnest(i.history_swaption_vol_ids || i.previous_swaption_vol_ids), true
    UNION ALL SELECT DISTINCT 'cap_vols', unnest(i.history_cap_vol_ids || i.previous_cap_vol_ids), true
) used (input_table, row_id, is_history);

CREATE OR REPLACE VIEW report.scenarios AS
SELECT r.date, t.*, r.official FROM valuation.scenarios t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.sensitivity_totals AS
SELECT r.date, r.id AS run_id, s.book, s.currency, f.measure, f.factor, f.bucket, s.value, f.number, r.official
FROM valuation.runs r CROSS JOIN LATERAL (
    SELECT book, currency, number, sum(amount::numeric)::double precision AS value FROM (
        SELECT p.book, p.currency, unnest(coalesce(p.bucket_numbers::int[], apart.numbers)) AS number,
            unnest(coalesce(p.bucket_amounts, apart.amounts)) AS amount
        FROM valuation.prices p LEFT JOIN LATERAL (
            SELECT numbers, amounts FROM valuation.risk_buckets
            WHERE p.bucket_amounts IS NULL AND run_id = r.id AND trade_id = p.trade_id OFFSET 0) apart ON true
        WHERE p.run_id = r.id AND p."primary") buckets
    GROUP BY book, currency, number) s
CROSS JOIN LATERAL (SELECT * FROM valuation.risk_factors WHERE run_id = r.id AND number = s.number OFFSET 0) f
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.unused_quotes AS
SELECT r.date, t.*, r.official FROM valuation.unused_quotes t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.upcoming AS
SELECT r.date, t.run_id, t.trade_id, t.due, t.what, t.amount, t.book, t.currency, r.official, t.moneyness_bp
FROM valuation.upcoming t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.var AS
SELECT r.date, t.*, r.official FROM valuation.var t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.var_contributors AS
SELECT r.date, t.*, r.official FROM valuation.var_contributors t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.var_pnl AS
SELECT r.date, t.*, r.official FROM valuation.var_pnl t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.warning_trades AS
SELECT r.date, t.*, r.official FROM valuation.warning_trades t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.warnings AS
SELECT r.date, t.run_id, t.code, t.subject, t.message, r.official,
    a.acknowledged_by, a.acknowledged_at, a.comment AS acknowledgement, t.severity, t.impact, t.currency, t.trades
FROM valuation.warnings t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN valuation.acknowledgements a ON a.id = t.acknowledgement_id AND a.comment IS NOT NULL
WHERE r.status IN ('finished', 'partial');

-- A trade's buckets are in the row of its price. Those that do not fit, and older runs', are in valuation.risk_buckets.
CREATE OR REPLACE VIEW valuation.all_buckets AS
SELECT run_id, trade_id, numbers, amounts FROM valuation.risk_buckets
UNION ALL
SELECT run_id, trade_id, bucket_numbers::int[], bucket_amounts FROM valuation.prices WHERE bucket_amounts IS NOT NULL;

-- An ordinary day's P&L is in the row of the trade's price. The rest, and all of older runs, is in valuation.pnl.
CREATE OR REPLACE VIEW valuation.all_pnl AS
SELECT run_id, trade_id, book, currency, previous_run_id, total, "time", rates, vol, smile, cash, trade_changes,
    unexplained, profit, message, counterparty, predicted, prediction_gap, change
FROM valuation.pnl
UNION ALL
SELECT run_id, trade_id, book, currency, NULL::bigint, pnl_total, pnl_time, pnl_rates, pnl_vol, pnl_smile, 0::float8,
    0::float8, pnl_unexplained, pnl_total, NULL::text COLLATE "C", counterparty, pnl_predicted,
    pnl_time + pnl_rates + pnl_vol + pnl_smile - pnl_predicted, NULL::text
FROM valuation.prices WHERE pnl_total IS NOT NULL;

-- The kinds of input that bear on a run and have changed since it was frozen, with the first trades; null for none.
CREATE OR REPLACE FUNCTION valuation.changed_inputs(run bigint) RETURNS text LANGUAGE plpgsql STABLE COST 10000
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $body$
DECLARE
    r record;
    i record;
BEGIN
    SELECT last_change_id, unseen_change_ids, earlier_dates, fx_dates, overnight_indices INTO i
    FROM valuation.run_inputs WHERE run_id = run;
    IF NOT FOUND THEN
        RETURN NULL;
    END IF;

    SELECT date, markets, calibrate_only INTO r FROM valuation.runs WHERE id = run;
    RETURN (
        SELECT string_agg(
            replace(input_table, '_', ' ') || coalesce(
                ' (' || array_to_string(trades[1:5], ', ') || CASE WHEN trades[6] IS NULL THEN ')' ELSE ' and more)' END,
                ''),
            ', ' ORDER BY input_table)
        FROM (
            SELECT c.input_table, array_agg(DISTINCT named.trade_id) FILTER (WHERE named.since <= r.date) AS trades
            FROM (
                SELECT * FROM market.changes
                WHERE first_date = ANY(r.date || i.earlier_dates || i.fx_dates) AND id > i.last_change_id
                UNION ALL SELECT * FROM market.changes
                WHERE last_date > first_date AND id > i.last_change_id AND first_date < r.date
                UNION ALL SELECT * FROM market.changes WHERE id = ANY(i.unseen_change_ids)) c
            LEFT JOIN LATERAL unnest(c.trade_ids, c.trade_dates) named (trade_id, since) ON true
            WHERE (r.markets IS NULL OR c.index IS NULL OR c.index = ANY(r.markets))
                AND CASE
                    WHEN c.input_table = 'fx_rates' THEN c.first_date = ANY(i.fx_dates)
                    WHEN c.input_table IN ('curve_quotes', 'swaption_vols', 'cap_vols')
                        THEN c.first_date = ANY(r.date || i.earlier_dates)
                    WHEN r.date NOT BETWEEN c.first_date AND c.last_date THEN false
                    WHEN c.input_table IN ('trades', 'events', 'marks') THEN NOT r.calibrate_only
                    -- An overnight rate is published the morning after its date, and nothing on that date reads it.
                    WHEN c.input_table = 'fixings' AND c.first_date = r.date THEN c.index <> ALL(i.overnight_indices)
                    ELSE true END
            GROUP BY c.input_table) changed);
END
$body$;

-- Whether a run had the data to raise a warning about a subject. One that is still under way may yet do so.
CREATE OR REPLACE FUNCTION valuation.had_data(run bigint, about text, subject text) RETURNS boolean
LANGUAGE plpgsql STABLE COST 1000 AS $body$
DECLARE
    r record;
BEGIN
    SELECT status, carried_trades + failed_trades AS unvalued INTO r FROM valuation.runs WHERE id = run;
    RETURN r.status = 'running' OR CASE about
        WHEN 'curve' THEN EXISTS (
            SELECT FROM valuation.curves WHERE run_id = run AND starts_with(subject || ' ', curve || ' '))
        WHEN 'smile' THEN EXISTS (
            SELECT FROM valuation.calibrations c WHERE run_id = run AND status <> 'failed' AND (
                subject IN (c.index || ' ' || kind, format('%s %s %sx%s', c.index, kind, expiry, tenor))
                OR (kind = 'caplet' AND starts_with(subject, c.index || ' cap '))))
        WHEN 'trade' THEN EXISTS (
            SELECT FROM valuation.prices
            WHERE run_id = run AND trade_id = subject COLLATE "C" AND "primary" AND status IN ('priced', 'expired'))
        WHEN 'unbooked-trade' THEN EXISTS (
            SELECT FROM valuation.run_inputs WHERE run_id = run AND cardinality(mark_ids || stray_event_ids) > 0)
        ELSE r.unvalued = 0 END;
END
$body$;

-- By book, and for each currency under an empty book.
CREATE OR REPLACE VIEW valuation.predictions AS
SELECT run_id, coalesce(book, '') AS book, currency, sum(predicted::numeric)::float8 AS predicted,
    sum(prediction_gap::numeric)::float8 AS prediction_gap
FROM valuation.totals WHERE predicted IS NOT NULL
GROUP BY GROUPING SETS ((run_id, currency, book), (run_id, currency));

-- The run that stands for the latest date before a day: the official one, or the newest what-if with the label.
CREATE OR REPLACE FUNCTION valuation.run_before(day date, wanted_label text) RETURNS bigint LANGUAGE plpgsql STABLE AS $body$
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

-- The verdict of one day. There is none unless both figures are of the whole book, and of one day: runs may lie a long
-- weekend apart, but no weekday between them may have quotes.
CREATE OR REPLACE VIEW valuation.var_verdicts AS
SELECT r.date, r.id AS run_id, r.official, v.book, v.currency, v.var, h.pnl AS hypothetical_pnl,
    CASE WHEN v.trades_left_out = 0 AND r.date - before.date <= 5 AND NOT EXISTS (
        SELECT FROM market.curve_quotes q WHERE q.date > before.date AND q.date < r.date AND extract(isodow FROM q.date) < 6)
    THEN -h.pnl > v.var END AS exception
FROM valuation.runs r
JOIN valuation.runs before ON before.id = r.previous_run_id
JOIN valuation.var v ON v.run_id = r.previous_run_id AND NOT v.converted
JOIN valuation.market_pnl h ON h.run_id = r.id AND h.book = v.book AND h.currency = v.currency
WHERE r.status IN ('finished', 'partial');

-- Strikes are keys, so they are rounded to 12 decimals: 25 * 0.0001 and 0.0025 are one strike.
CREATE OR REPLACE FUNCTION market.canonical_swaption_vol() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.expiry := market.canonical_tenor(NEW.expiry);
    NEW.tenor := market.canonical_tenor(NEW.tenor);
    NEW."offset" := round(NEW."offset"::numeric, 12);
    NEW.strike := round(NEW.strike::numeric, 12);
    RETURN NEW;
END
$body$;

CREATE OR REPLACE FUNCTION market.canonical_curve_quote() RETURNS trigger LANGUAGE plpgsql AS $body$
DECLARE
    term text := upper(btrim(NEW.tenor));
    parts text[] := regexp_match(term, '^([0-9]{1,3})([MY]?)X([0-9]{1,3})([MY]?)$');
    starts int := parts[1]::int * CASE parts[2] WHEN 'Y' THEN 12 ELSE 1 END;
    ends int := parts[3]::int * CASE parts[4] WHEN 'Y' THEN 12 ELSE 1 END;
    dates date[] := regexp_match(term, '^([0-9]{4}-[0-9]{2}-[0-9]{2})X([0-9]{4}-[0-9]{2}-[0-9]{2})$');
BEGIN
    NEW.tenor := CASE
        WHEN starts < ends AND ends <= 1200 THEN starts || 'Mx' || ends || 'M'
        WHEN NEW.tenor ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}$' THEN to_char(NEW.tenor::date, 'YYYY-MM-DD')
        WHEN dates[1] < dates[2] THEN lower(term)
        WHEN term ~ '^(2[01][0-9]{2}|19[89][0-9])-(0[1-9]|1[0-2])$' THEN term
        WHEN term ~ '^[FGHJKMNQUVXZ][0-9]{2}$'
            THEN '20' || right(term, 2) || '-' || to_char(strpos('FGHJKMNQUVXZ', left(term, 1)), 'FM00')
        WHEN term ~ '^[OTS]/?N$' THEN replace(term, '/', '')
        ELSE market.canonical_tenor(NEW.tenor) END;
    RETURN NEW;
END
$body$;

CREATE OR REPLACE FUNCTION market.canonical_cap_vol() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.maturity := market.canonical_tenor(NEW.maturity);
    NEW.strike := round(NEW.strike::numeric, 12);
    RETURN NEW;
END
$body$;

-- With the marks as they are now, since they often come after the run.
CREATE OR REPLACE VIEW report.mark_gaps AS
SELECT r.date, r.id AS run_id, m.trade_id, m.source, p.npv, m.npv AS mark, p.npv - m.npv AS gap, p.book, p.currency, r.official
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT * FROM market.current_marks WHERE date = r.date OFFSET 0) m
LEFT JOIN valuation.prices p ON p.run_id = r.id AND p.trade_id = m.trade_id AND p."primary"
WHERE r.status IN ('finished', 'partial') AND NOT r.calibrate_only;

-- The valuation dates that a row of market.trades bears on: from where it, or the row that it corrects, begins, up to
-- the trade's next version. A row that only changes terminated_on leaves the days before that alone.
CREATE OR REPLACE VIEW valuation.trade_spans AS
SELECT t.id, t.recorded_at,
    CASE WHEN t.valid_from IS NULL AND coalesce(old.index, t.index) = t.index THEN t.index END AS index,
    greatest(t.valid_from, CASE
        WHEN old.id IS NOT NULL AND t.terminated_on IS DISTINCT FROM old.terminated_on
            AND to_jsonb(t) - bookkeeping = old.terms - bookkeeping THEN least(t.terminated_on, old.terminated_on)
        WHEN t.valid_from IS NOT NULL THEN t.valid_from
        WHEN t.trade_date IS NULL OR (old.id IS NOT NULL AND old.trade_date IS NULL) THEN '-infinity'
        ELSE least(t.trade_date, old.trade_date) END) AS first_date,
    coalesce(
        (SELECT min(valid_from) - 1 FROM market.trade_versions later
         WHERE later.trade_id = t.trade_id AND later.valid_from > coalesce(t.valid_from, '-infinity')),
        'infinity') AS last_date
FROM market.trades t
LEFT JOIN LATERAL (
    -- The whole row, since a star would not take in the terms that later migrations add.
    SELECT id, index, trade_date, terminated_on, to_jsonb(earlier) AS terms FROM market.trades earlier
    WHERE trade_id = t.trade_id AND valid_from IS NOT DISTINCT FROM t.valid_from AND id < t.id
    ORDER BY id DESC LIMIT 1) old ON true,
LATERAL (SELECT ARRAY['id', 'import_id', 'recorded_at', 'terminated_on']) ignored (bookkeeping);

-- A trade's events ride along in one cell, as date/event/notional/amount/payment_date, so that the rows import whole.
-- An unwind is left out where a later version has restated the notional.
CREATE OR REPLACE VIEW report.trades AS
SELECT r.date, r.id AS run_id, r.official, (
        SELECT string_agg(
            format('%s/%s/%s/%s/%s', to_char(e.date, 'YYYY-MM-DD'), e.event, e.notional, e.amount, to_char(e.payment_date, 'YYYY-MM-DD')),
            ' ' ORDER BY e.date, e.event)
        FROM market.events e
        WHERE e.trade_id = t.trade_id AND e.id IN (SELECT unnest(event_ids) FROM valuation.run_inputs WHERE run_id = r.id)
            AND NOT (e.event = 'unwind' AND EXISTS (
                SELECT FROM market.trade_versions later
                WHERE later.trade_id = t.trade_id AND later.valid_from > e.date AND later.valid_from <= t.valid_from
                    AND later.notional <> (
                        SELECT notional FROM market.trade_versions v
                        WHERE v.trade_id = t.trade_id AND (v.valid_from IS NULL OR v.valid_from <= e.date)
                        ORDER BY v.valid_from DESC NULLS LAST LIMIT 1)))) AS events,
    t.*
FROM valuation.runs r JOIN valuation.chunks c ON c.run_id = r.id
CROSS JOIN LATERAL unnest(c.trade_ids) held (id) JOIN market.trades t ON t.id = held.id
WHERE r.status IN ('finished', 'partial');

-- Withdrawing a trade without naming a version withdraws them all.
CREATE OR REPLACE FUNCTION market.withdraw_versions() RETURNS trigger LANGUAGE plpgsql AS $body$
DECLARE
    version market.trades;
BEGIN
    FOR version IN SELECT * FROM market.trade_versions WHERE trade_id = NEW.trade_id AND valid_from IS NOT NULL AND id < NEW.id LOOP
        version.withdrawn := true;
        version.import_id := NEW.import_id;
        version.recorded_at := now();
        INSERT INTO market.trades OVERRIDING USER VALUE SELECT version.*;
    END LOOP;
    RETURN NULL;
END
$body$;

CREATE OR REPLACE VIEW market.current_trades AS
SELECT DISTINCT ON (trade_id) * FROM market.trade_versions ORDER BY trade_id, valid_from DESC NULLS LAST;

CREATE OR REPLACE VIEW report.risk_buckets AS
SELECT r.date, t.*, r.official FROM valuation.all_buckets t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');

-- The metrics and zones of the Basel Framework, MAR32.34 to 32.42. Tied values share their mean rank.
CREATE OR REPLACE VIEW report.attribution AS
SELECT r.date, p.*, test.days, test.spearman, test.kolmogorov_smirnov,
    CASE WHEN days < 250 OR spearman IS NULL THEN NULL
        WHEN spearman < 0.7 OR kolmogorov_smirnov > 0.12 THEN 'red'
        WHEN spearman > 0.8 AND kolmogorov_smirnov < 0.09 THEN 'green' ELSE 'amber' END AS zone,
    r.official
FROM valuation.predictions p JOIN valuation.runs r ON r.id = p.run_id, LATERAL (
    WITH recent AS (
        SELECT own.predicted, own.predicted + own.gap AS revalued
        FROM valuation.runs e, LATERAL (
            SELECT sum(predicted::numeric) AS predicted, sum(prediction_gap::numeric) AS gap FROM valuation.totals t
            WHERE t.run_id = e.id AND t.currency = p.currency AND p.book IN ('', t.book)) own
        WHERE (e.id = r.id OR (e.official AND e.date < r.date)) AND own.predicted IS NOT NULL
        ORDER BY e.date DESC LIMIT 250),
    ranks AS (
        SELECT rank() OVER (ORDER BY predicted) + count(*) OVER (ORDER BY predicted) AS x,
            rank() OVER (ORDER BY revalued) + count(*) OVER (ORDER BY revalued) AS y FROM recent),
    distances AS (
        SELECT abs(sum(side) OVER (ORDER BY amount)) AS distance
        FROM recent, LATERAL (VALUES (predicted, 1), (revalued, -1)) both_sides (amount, side))
    SELECT count(*) AS days, corr(x, y) AS spearman,
        (SELECT max(distance) FROM distances)::float8 / count(*) AS kolmogorov_smirnov FROM ranks) test
WHERE r.status IN ('finished', 'partial');

-- Why a published run no longer says what a new one would; null if it still does.
CREATE OR REPLACE FUNCTION valuation.outdated_reason(run bigint) RETURNS text LANGUAGE plpgsql STABLE COST 10000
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

-- Each statement that adds inputs says which valuation dates they bear on, so that a run can tell cheaply that it is
-- outdated. It runs as the owner, so a feed needs no further right.
CREATE OR REPLACE FUNCTION market.log_change() RETURNS trigger LANGUAGE plpgsql
SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off SET enable_nestloop = on AS $body$
BEGIN
    CASE TG_TABLE_NAME
    WHEN 'trades' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date, trade_ids, trade_dates)
        SELECT TG_TABLE_NAME, s.index, min(s.first_date), s.last_date,
            (array_agg(trade_id ORDER BY s.first_date, trade_id))[1:20],
            (array_agg(s.first_date ORDER BY s.first_date, trade_id))[1:20]
        FROM added JOIN valuation.trade_spans s USING (id) WHERE s.first_date <= s.last_date GROUP BY s.index, s.last_date;
    WHEN 'events' THEN
        INSERT INTO market.changes (input_table, first_date, last_date, trade_ids, trade_dates)
        SELECT TG_TABLE_NAME, min(date), 'infinity',
            (array_agg(trade_id ORDER BY date, trade_id))[1:20], (array_agg(date ORDER BY date, trade_id))[1:20]
        FROM added HAVING count(*) > 0;
    WHEN 'fixings' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date)
        SELECT DISTINCT TG_TABLE_NAME, index, date, date + 400 FROM added;
    WHEN 'swaption_vols', 'cap_vols' THEN
        INSERT INTO market.changes (input_table, index, first_date, last_date)
        SELECT DISTINCT TG_TABLE_NAME, index, date, date FROM added;
    ELSE
        INSERT INTO market.changes (input_table, first_date, last_date)
        SELECT DISTINCT TG_TABLE_NAME, date, date FROM added;
    END CASE;
    RETURN NULL;
END
$body$;

-- A trade's buckets are stored as two arrays, which this unfolds.
CREATE OR REPLACE VIEW report.sensitivities AS
SELECT b.date, b.run_id, b.trade_id, f.measure, f.factor, f.bucket, u.value, f.number, b.official
FROM report.risk_buckets b
CROSS JOIN LATERAL unnest(b.numbers, b.amounts) u (number, value)
JOIN valuation.risk_factors f ON f.run_id = b.run_id AND f.number = u.number;

-- As an aggregate, outdated is worked out once for a run, and not at all for a query that does not ask for it.
CREATE OR REPLACE VIEW report.totals AS
SELECT r.date, t.run_id, t.book, t.currency, t.trades, t.failed_trades, t.npv, t.dv01, t.vega, t.theta,
    t.trades_without_risk, t.profit, t.unexplained, t.trades_without_profit, r.official,
    t.carried_trades, t.reporting_currency, t.fx_rate, t.reporting_npv, t.reporting_profit, t.fx_effect, o.outdated,
    t.predicted, t.prediction_gap, t."time", t.rates, t.vol, t.smile, t.new_trades, t.other_events
FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.runs AS
SELECT r.date, r.id AS run_id, r.status, r.official, r.label, r.trades, r.failed_trades, r.smiles, r.failed_smiles,
    r.failed_curves, r.warnings, r.created_at, r.finished_at, s.signed_by, s.signed_at, r.message, r.calibrate_only,
    r.markets, r.version, r.settings::jsonb, r.previous_run_id, r.carried_trades,
    o.reason IS NOT NULL AS outdated, o.reason AS outdated_reason,
    s.comment AS sign_off_comment, CASE WHEN s.id IS NOT NULL THEN s.outdated_reason IS NOT NULL END AS signed_outdated
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT valuation.outdated_reason(r.id) AS reason OFFSET 0) o
LEFT JOIN LATERAL (SELECT * FROM valuation.sign_offs WHERE run_id = r.id ORDER BY id DESC LIMIT 1) s ON true;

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

-- OFFSET 0 fences the subquery, so that outdated is worked out once for a run, whatever the statistics say.
CREATE OR REPLACE VIEW report.pnl AS
SELECT r.date, r.id AS run_id, t.trade_id, t.book, t.currency, coalesce(t.previous_run_id, r.previous_run_id) AS previous_run_id,
    t.total, t."time", t.rates, t.vol, t.smile, t.cash, t.trade_changes, t.unexplained, t.profit, t.message, r.official,
    t.counterparty, o.outdated, t.predicted, t.prediction_gap, t.change
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT r.id, valuation.outdated_reason(r.id) IS NOT NULL AS outdated OFFSET 0) o
JOIN valuation.all_pnl t ON t.run_id = o.id
WHERE r.status IN ('finished', 'partial');

-- Every table of inputs only grows, and logs the dates that its new rows bear on.
DO $body$
DECLARE
    name text;
BEGIN
    FOR name IN
        SELECT relname FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE relnamespace = 'market'::regnamespace AND relkind = 'r' AND attname = 'recorded_at' AND relname <> 'changes'
    LOOP
        EXECUTE format(
            'CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.%I '
                'EXECUTE FUNCTION market.refuse_change()', name);
        EXECUTE format(
            'CREATE OR REPLACE TRIGGER log_change AFTER INSERT ON market.%I REFERENCING NEW TABLE AS added '
                'EXECUTE FUNCTION market.log_change()', name);
    END LOOP;
END
$body$;

-- Each run names the one that it is explained against, so the profits along such a chain add up by construction.
-- This gives one chain's sum less another's. Only the runs after their last common one count, and a chain's first run
-- counts with its value.
CREATE OR REPLACE FUNCTION valuation.profit_between(opening bigint, closing bigint)
RETURNS TABLE (book text, currency text, profit numeric) LANGUAGE plpgsql STABLE AS $body$
DECLARE
    openings bigint[] := '{}';
    closings bigint[] := '{}';
BEGIN
    WHILE opening IS DISTINCT FROM closing LOOP
        IF closing IS NULL OR (SELECT date FROM valuation.runs WHERE id = opening) > (SELECT date FROM valuation.runs WHERE id = closing) THEN
            openings := openings || opening;
            opening := (SELECT previous_run_id FROM valuation.runs WHERE id = opening);
        ELSE
            closings := closings || closing;
            closing := (SELECT previous_run_id FROM valuation.runs WHERE id = closing);
        END IF;
    END LOOP;

    RETURN QUERY
    SELECT t.book COLLATE "default", t.currency COLLATE "default",
        sum(CASE WHEN r.id = ANY(closings) THEN 1 ELSE -1 END
            * (CASE WHEN r.previous_run_id IS NULL THEN t.npv ELSE t.profit END)::numeric)
    FROM valuation.runs r JOIN report.totals t ON t.run_id = r.id
    WHERE r.id = ANY(openings || closings) GROUP BY 1, 2;
END
$body$;

CREATE OR REPLACE VIEW report.counterparty_totals AS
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

-- A run's profit with those of the runs that stand for the year's earlier dates. Where one of them is explained against
-- another run than stands before it, what that leaves out of the sum is a line of its own.
CREATE OR REPLACE VIEW report.period_pnl AS
SELECT r.date, r.id AS run_id, sums.*, r.official
FROM valuation.runs r
CROSS JOIN LATERAL (
    WITH days AS MATERIALIZED (
        SELECT id, date, previous_run_id, valuation.run_before(date, r.label) AS standing_id,
            valuation.outdated_reason(id) IS NOT NULL AS is_outdated FROM (
            SELECT r.id, r.date, r.previous_run_id
            UNION ALL (
                SELECT DISTINCT ON (date) id, date, previous_run_id FROM valuation.runs d
                WHERE d.date >= date_trunc('year', r.date::timestamp)::date AND d.date < r.date
                    AND d.status IN ('finished', 'partial') AND NOT d.calibrate_only
                    AND (d.label = r.label OR (r.label IS NULL AND d.official))
                ORDER BY date, id DESC)) standing),
    lines AS (
        SELECT d.date, t.book, t.currency, 'profit' AS line, t.profit::numeric, t.reporting_currency,
            t.reporting_profit::numeric, t.fx_effect::numeric, t.trades_without_profit,
            d.previous_run_id IS NOT NULL AND t.profit IS NULL AND t.trades_without_profit = 0 AS is_unexplained
        FROM days d JOIN valuation.totals t ON t.run_id = d.id
        UNION ALL
        SELECT d.date, gap.book COLLATE "C", gap.currency COLLATE "C", 'restatement', gap.profit, fx.reporting_currency,
            gap.profit * fx.rate::numeric, 0, 0, false
        FROM days d CROSS JOIN LATERAL valuation.profit_between(d.standing_id, coalesce(d.previous_run_id, d.id)) gap
        LEFT JOIN valuation.conversions fx ON fx.run_id = d.id AND fx.currency = gap.currency COLLATE "C"
        WHERE d.standing_id IS NOT NULL AND d.standing_id IS DISTINCT FROM d.previous_run_id AND abs(gap.profit) >= 0.005),
    spans AS (
        SELECT lines.*, date = r.date AS in_day, date >= date_trunc('month', r.date::timestamp) AS in_month,
            profit IS NOT NULL AND (reporting_profit + fx_effect IS NULL OR reporting_currency IS DISTINCT FROM reporting) AS lacks_fx,
            reporting
        FROM lines, (SELECT upper(r.settings::jsonb ->> 'ReportingCurrency') COLLATE "C") own (reporting))
    SELECT book, currency,
        CASE WHEN bool_or(in_day) THEN sum(profit) FILTER (WHERE in_day) ELSE 0 END::double precision AS day,
        CASE WHEN bool_or(in_month) THEN sum(profit) FILTER (WHERE in_month) ELSE 0 END::double precision AS month_to_date,
        sum(profit)::double precision AS year_to_date,
        line,
        nullif(concat_ws('; ',
            CASE WHEN line = 'restatement' THEN 'the day before was restated for '
                || string_agg(to_char(date, 'YYYY-MM-DD'), ', ' ORDER BY date) END,
            'it leaves out the profit of ' || nullif(sum(trades_without_profit) FILTER (WHERE in_day), 0) || ' of today''s trades',
            'it leaves out ' || nullif(count(*) FILTER (WHERE is_unexplained), 0) || ' days that have no explain',
            'it rests on outdated runs, the first for ' || (SELECT to_char(min(date), 'YYYY-MM-DD') FROM days WHERE is_outdated),
            'it lacks an opening or closing rate into ' || reporting || ' for the profit of ' || to_char(max(date) FILTER (WHERE lacks_fx), 'YYYY-MM-DD')
        ), '') AS message,
        reporting AS reporting_currency,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_day)
            THEN coalesce(sum(reporting_profit) FILTER (WHERE in_day), 0) END::double precision AS reporting_day,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_month)
            THEN coalesce(sum(reporting_profit) FILTER (WHERE in_month), 0) END::double precision AS reporting_month_to_date,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx)
            THEN coalesce(sum(reporting_profit), 0) END::double precision AS reporting_year_to_date,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_day)
            THEN coalesce(sum(fx_effect) FILTER (WHERE in_day), 0) END::double precision AS fx_effect_day,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_month)
            THEN coalesce(sum(fx_effect) FILTER (WHERE in_month), 0) END::double precision AS fx_effect_month_to_date,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx)
            THEN coalesce(sum(fx_effect), 0) END::double precision AS fx_effect_year_to_date,
        (SELECT bool_or(is_outdated) FROM days) AS outdated
    FROM spans GROUP BY book, currency, line, reporting) sums
WHERE r.status IN ('finished', 'partial') AND NOT r.calibrate_only;
