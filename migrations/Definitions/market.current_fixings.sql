CREATE OR REPLACE VIEW market.current_fixings AS
SELECT * FROM (
    SELECT DISTINCT ON (date, index) * FROM market.fixings
    ORDER BY date, index, id DESC) latest
WHERE NOT withdrawn;
