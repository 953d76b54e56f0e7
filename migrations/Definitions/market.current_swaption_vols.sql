CREATE OR REPLACE VIEW market.current_swaption_vols AS
SELECT * FROM (
    SELECT DISTINCT ON (date, index, expiry, tenor, "offset", strike) * FROM market.swaption_vols
    ORDER BY date, index, expiry, tenor, "offset", strike, id DESC) latest
WHERE NOT withdrawn;
