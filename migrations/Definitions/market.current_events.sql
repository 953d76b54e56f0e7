CREATE OR REPLACE VIEW market.current_events AS
SELECT * FROM (
    SELECT DISTINCT ON (date, trade_id, event) * FROM market.events ORDER BY date, trade_id, event, id DESC) latest
WHERE NOT withdrawn;
