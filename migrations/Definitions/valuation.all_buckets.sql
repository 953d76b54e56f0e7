-- A trade's buckets are in the row of its price. Those that do not fit, and older runs', are in valuation.risk_buckets.
CREATE OR REPLACE VIEW valuation.all_buckets AS
SELECT run_id, trade_id, numbers, amounts FROM valuation.risk_buckets
UNION ALL
SELECT run_id, trade_id, bucket_numbers::int[], bucket_amounts FROM valuation.prices WHERE bucket_amounts IS NOT NULL;
