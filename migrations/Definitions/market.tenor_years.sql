-- For sorting canonical tenors.
CREATE OR REPLACE FUNCTION market.tenor_years(tenor text) RETURNS double precision LANGUAGE sql IMMUTABLE AS $body$
    SELECT left(tenor, -1)::double precision * CASE right(tenor, 1) WHEN 'Y' THEN 1 WHEN 'M' THEN 1 / 12.0 WHEN 'W' THEN 7 / 365.0 ELSE 1 / 365.0 END
$body$;
