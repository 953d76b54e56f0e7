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
