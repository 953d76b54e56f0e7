CREATE OR REPLACE FUNCTION market.canonical_cap_vol() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    NEW.maturity := market.canonical_tenor(NEW.maturity);
    NEW.strike := round(NEW.strike::numeric, 12);
    RETURN NEW;
END
$body$;
