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
