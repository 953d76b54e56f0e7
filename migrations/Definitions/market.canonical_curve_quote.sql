CREATE OR REPLACE FUNCTION market.canonical_curve_quote() RETURNS trigger LANGUAGE plpgsql AS $body$
DECLARE
    term text := upper(btrim(NEW.tenor));
    parts text[] := regexp_match(term, '^([0-9]{1,3})([MY]?)X([0-9]{1,3})([MY]?)$');
    starts int := parts[1]::int * CASE parts[2] WHEN 'Y' THEN 12 ELSE 1 END;
    ends int := parts[3]::int * CASE parts[4] WHEN 'Y' THEN 12 ELSE 1 END;
    dates date[] := regexp_match(term, '^([0-9]{4}-[0-9]{2}-[0-9]{2})X([0-9]{4}-[0-9]{2}-[0-9]{2})$');
BEGIN
    NEW.tenor := CASE
        WHEN starts < ends AND ends <= 1200 THEN starts || 'Mx' || ends || 'M'
        WHEN NEW.tenor ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}$' THEN to_char(NEW.tenor::date, 'YYYY-MM-DD')
        WHEN dates[1] < dates[2] THEN lower(term)
        WHEN term ~ '^(2[01][0-9]{2}|19[89][0-9])-(0[1-9]|1[0-2])$' THEN term
        WHEN term ~ '^[FGHJKMNQUVXZ][0-9]{2}$'
            THEN '20' || right(term, 2) || '-' || to_char(strpos('FGHJKMNQUVXZ', left(term, 1)), 'FM00')
        WHEN term ~ '^[OTS]/?N$' THEN replace(term, '/', '')
        ELSE market.canonical_tenor(NEW.tenor) END;
    RETURN NEW;
END
$body$;
