CREATE OR REPLACE VIEW market.current_fx_rates AS
SELECT * FROM (SELECT DISTINCT ON (date, pair) * FROM market.fx_rates ORDER BY date, pair, id DESC) latest
WHERE NOT withdrawn;
