-- By book, and for each currency under an empty book.
CREATE OR REPLACE VIEW valuation.predictions AS
SELECT run_id, coalesce(book, '') AS book, currency, sum(predicted::numeric)::float8 AS predicted,
    sum(prediction_gap::numeric)::float8 AS prediction_gap
FROM valuation.totals WHERE predicted IS NOT NULL
GROUP BY GROUPING SETS ((run_id, currency, book), (run_id, currency));
