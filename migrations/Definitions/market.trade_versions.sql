CREATE OR REPLACE VIEW market.trade_versions AS
SELECT * FROM (
    SELECT DISTINCT ON (trade_id, valid_from) * FROM market.trades
    ORDER BY trade_id, valid_from DESC NULLS LAST, id DESC) latest
WHERE NOT withdrawn;
