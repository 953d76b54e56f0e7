CREATE OR REPLACE VIEW market.current_trades AS
SELECT DISTINCT ON (trade_id) * FROM market.trade_versions ORDER BY trade_id, valid_from DESC NULLS LAST;
