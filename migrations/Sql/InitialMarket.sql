-- Nothing is overwritten: runs refer to these rows by id.
CREATE FUNCTION market.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    RAISE EXCEPTION 'rows of %.% are never changed or removed', TG_TABLE_SCHEMA, TG_TABLE_NAME
        USING HINT = 'Insert the corrected row, or the same row with withdrawn = true.', ERRCODE = 'integrity_constraint_violation';
END
$body$;

-- One spelling for each tenor, so that 12M corrects 1Y.
CREATE FUNCTION market.canonical_tenor(tenor text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $body$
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

-- For sorting canonical tenors.
CREATE FUNCTION market.tenor_years(tenor text) RETURNS double precision LANGUAGE sql IMMUTABLE AS $body$
    SELECT left(tenor, -1)::double precision * CASE right(tenor, 1) WHEN 'Y' THEN 1 WHEN 'M' THEN 1 / 12.0 WHEN 'W' THEN 7 / 365.0 ELSE 1 / 365.0 END
$body$;

CREATE FUNCTION market.canonical_curve_quote() RETURNS trigger LANGUAGE plpgsql AS $body$
DECLARE
    parts text[] := regexp_match(upper(btrim(NEW.tenor)), '^([0-9]{1,3})([MY]?)X([0-9]{1,3})([MY]?)$');
    starts int := parts[1]::int * CASE parts[2] WHEN 'Y' THEN 12 ELSE 1 END;
    ends int := parts[3]::int * CASE parts[4] WHEN 'Y' THEN 12 ELSE 1 END;
BEGIN
    NEW.tenor := CASE
        WHEN starts < ends AND ends <= 1200 THEN starts || 'Mx' || ends || 'M'
        WHEN NEW.tenor ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}$' THEN to_char(NEW.tenor::date, 'YYYY-MM-DD')
        ELSE market.canonical_tenor(NEW.tenor) END;
    RETURN NEW;
END
$body$;

-- Strikes are keys, so they are rounded to 12 decimals: 25 * 0.0001 and 0.0025 are one strike.
CREATE FUNCTION market.canonical_swaption_vol() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.expiry := market.canonical_tenor(NEW.expiry);
    NEW.tenor := market.canonical_tenor(NEW.tenor);
    NEW."offset" := round(NEW."offset"::numeric, 12);
    NEW.strike := round(NEW.strike::numeric, 12);
    RETURN NEW;
END
$body$;

CREATE FUNCTION market.canonical_cap_vol() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.maturity := market.canonical_tenor(NEW.maturity);
    NEW.strike := round(NEW.strike::numeric, 12);
    RETURN NEW;
END
$body$;

CREATE TRIGGER canonical BEFORE INSERT ON market.curve_quotes FOR EACH ROW
    WHEN (current_setting('batchval.importing', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION market.canonical_curve_quote();
CREATE TRIGGER canonical BEFORE INSERT ON market.swaption_vols FOR EACH ROW
    WHEN (current_setting('batchval.importing', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION market.canonical_swaption_vol();
CREATE TRIGGER canonical BEFORE INSERT ON market.cap_vols FOR EACH ROW
    WHEN (current_setting('batchval.importing', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION market.canonical_cap_vol();

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.curve_quotes EXECUTE FUNCTION market.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.swaption_vols EXECUTE FUNCTION market.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.cap_vols EXECUTE FUNCTION market.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.fixings EXECUTE FUNCTION market.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.trades EXECUTE FUNCTION market.refuse_change();

CREATE VIEW market.current_curve_quotes AS
    SELECT * FROM (SELECT DISTINCT ON (date, curve, instrument, tenor) * FROM market.curve_quotes ORDER BY date, curve, instrument, tenor, id DESC) latest
    WHERE NOT withdrawn;
CREATE VIEW market.current_swaption_vols AS
    SELECT * FROM (SELECT DISTINCT ON (date, index, expiry, tenor, "offset", strike) * FROM market.swaption_vols ORDER BY date, index, expiry, tenor, "offset", strike, id DESC) latest
    WHERE NOT withdrawn;
CREATE VIEW market.current_cap_vols AS
    SELECT * FROM (SELECT DISTINCT ON (date, index, maturity, strike) * FROM market.cap_vols ORDER BY date, index, maturity, strike, id DESC) latest
    WHERE NOT withdrawn;
CREATE VIEW market.current_fixings AS
    SELECT * FROM (SELECT DISTINCT ON (date, index) * FROM market.fixings ORDER BY date, index, id DESC) latest
    WHERE NOT withdrawn;
CREATE VIEW market.current_trades AS
    SELECT * FROM (SELECT DISTINCT ON (trade_id) * FROM market.trades ORDER BY trade_id, id DESC) latest
    WHERE NOT withdrawn;
