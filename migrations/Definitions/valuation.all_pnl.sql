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
