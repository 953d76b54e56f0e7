CREATE OR REPLACE VIEW market.current_marks AS
SELECT * FROM (
    SELECT DISTINCT ON (date, trade_id, source) * FROM market.marks ORDER BY date, trade_id, source, id DESC) latest
WHERE NOT withdrawn;
