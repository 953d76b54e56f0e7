-- A trade's buckets and an ordinary day's P&L are in the row of its price. The rest, and all of older runs, are apart.
CREATE VIEW valuation.all_buckets AS
SELECT run_id, trade_id, numbers, amounts FROM valuation.risk_buckets
UNION ALL
SELECT run_id, trade_id, bucket_numbers::int[], bucket_amounts FROM valuation.prices WHERE bucket_amounts IS NOT NULL;

CREATE VIEW valuation.all_pnl AS
SELECT run_id, trade_id, book, currency, previous_run_id, total, "time", rates, vol, smile, cash, trade_changes,
    unexplained, profit, message, counterparty, predicted, prediction_gap
FROM valuation.pnl
UNION ALL
SELECT run_id, trade_id, book, currency, NULL::bigint, pnl_total, pnl_time, pnl_rates, pnl_vol, pnl_smile, 0::float8,
    0::float8, pnl_unexplained, pnl_total, NULL::text COLLATE "C", counterparty, pnl_predicted,
    pnl_time + pnl_rates + pnl_vol + pnl_smile - pnl_predicted
FROM valuation.prices WHERE pnl_total IS NOT NULL;

CREATE OR REPLACE VIEW report.risk_buckets AS
SELECT r.date, t.*, r.official FROM valuation.all_buckets t JOIN valuation.runs r ON r.id = t.run_id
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

CREATE OR REPLACE VIEW report.pnl AS
SELECT r.date, r.id AS run_id, t.trade_id, t.book, t.currency, coalesce(t.previous_run_id, r.previous_run_id) AS previous_run_id,
    t.total, t."time", t.rates, t.vol, t.smile, t.cash, t.trade_changes, t.unexplained, t.profit, t.message, r.official,
    t.counterparty, o.outdated, t.predicted, t.prediction_gap
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT r.id, valuation.outdated_reason(r.id) IS NOT NULL AS outdated OFFSET 0) o
JOIN valuation.all_pnl t ON t.run_id = o.id
WHERE r.status IN ('finished', 'partial');

CREATE OR REPLACE VIEW report.totals AS
SELECT r.date, t.run_id, t.book, t.currency, t.trades, t.failed_trades, t.npv, t.dv01, t.vega, t.theta,
    t.trades_without_risk, t.profit, t.unexplained, t.trades_without_profit, r.official,
    t.carried_trades, t.reporting_currency, t.fx_rate, t.reporting_npv, t.reporting_profit, t.fx_effect, o.outdated,
    t.predicted, t.prediction_gap
FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id
LEFT JOIN LATERAL (SELECT bool_or(reason IS NOT NULL) AS outdated FROM valuation.outdated_reason(r.id) reason) o ON true
WHERE r.status IN ('finished', 'partial');

-- By book, and for each currency under an empty book.
CREATE VIEW valuation.predictions AS
SELECT run_id, coalesce(book, '') AS book, currency, sum(predicted::numeric)::float8 AS predicted,
    sum(prediction_gap::numeric)::float8 AS prediction_gap
FROM valuation.totals WHERE predicted IS NOT NULL
GROUP BY GROUPING SETS ((run_id, currency, book), (run_id, currency));

-- The metrics and zones of the Basel Framework, MAR32.34 to 32.42. Tied values share their mean rank.
CREATE VIEW report.attribution AS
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
