CREATE OR REPLACE VIEW market.current_curve_quotes AS
SELECT * FROM (
    SELECT DISTINCT ON (date, curve, instrument, tenor) * FROM market.curve_quotes
    ORDER BY date, curve, instrument, tenor, id DESC) latest
WHERE NOT withdrawn;
