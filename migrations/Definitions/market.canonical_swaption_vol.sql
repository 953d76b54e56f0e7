-- Strikes are keys, so they are rounded to 12 decimals: 25 * 0.0001 and 0.0025 are one strike.
CREATE OR REPLACE FUNCTION market.canonical_swaption_vol() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.expiry := market.canonical_tenor(NEW.expiry);
    NEW.tenor := market.canonical_tenor(NEW.tenor);
    NEW."offset" := round(NEW."offset"::numeric, 12);
    NEW.strike := round(NEW.strike::numeric, 12);
    RETURN NEW;
END
$body$;
