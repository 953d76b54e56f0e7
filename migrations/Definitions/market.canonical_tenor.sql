-- One spelling for each tenor, so that 12M corrects 1Y.
CREATE OR REPLACE FUNCTION market.canonical_tenor(tenor text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $body$
DECLARE
    parts text[] := regexp_match(upper(btrim(tenor)), '^(?:([0-9]{1,5})Y)?(?:([0-9]{1,5})M)?(?:([0-9]{1,5})W)?(?:([0-9]{1,5})D)?$');
    months int := 12 * coalesce(parts[1]::int, 0) + coalesce(parts[2]::int, 0);
    days int := 7 * coalesce(parts[3]::int, 0) + coalesce(parts[4]::int, 0);
BEGIN
    IF (months > 0) = (days > 0) OR months > 1200 OR days > 36500 THEN
        RAISE EXCEPTION '"%" is not a tenor such as 1W, 6M or 10Y', tenor USING ERRCODE = 'check_violation';
    END IF;
    RETURN CASE WHEN days % 7 > 0 THEN days || 'D' WHEN days > 0 THEN days / 7 || 'W' WHEN months % 12 > 0 THEN months || 'M' ELSE months / 12 || 'Y' END;
END
$body$;
