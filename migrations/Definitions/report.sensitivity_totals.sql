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
