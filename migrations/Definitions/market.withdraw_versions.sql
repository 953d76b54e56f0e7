-- Withdrawing a trade without naming a version withdraws them all.
CREATE OR REPLACE FUNCTION market.withdraw_versions() RETURNS trigger LANGUAGE plpgsql AS $body$
DECLARE
    version market.trades;
BEGIN
    FOR version IN SELECT * FROM market.trade_versions WHERE trade_id = NEW.trade_id AND valid_from IS NOT NULL AND id < NEW.id LOOP
        version.withdrawn := true;
        version.import_id := NEW.import_id;
        version.recorded_at := now();
        INSERT INTO market.trades OVERRIDING USER VALUE SELECT version.*;
    END LOOP;
    RETURN NULL;
END
$body$;
