CREATE OR REPLACE VIEW market.current_cap_vols AS
SELECT * FROM (
    SELECT DISTINCT ON (date, index, maturity, strike) * FROM market.cap_vols
    ORDER BY date, index, maturity, strike, id DESC) latest
WHERE NOT withdrawn;
