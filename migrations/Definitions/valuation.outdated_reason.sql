-- Why a published run no longer says what a new one would; null if it still does.
CREATE OR REPLACE FUNCTION valuation.outdated_reason(run bigint) RETURNS text LANGUAGE plpgsql STABLE COST 10000
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $body$
DECLARE
    r valuation.runs;
    standing valuation.runs;
    changed text;
BEGIN
    SELECT * INTO r FROM valuation.runs WHERE id = run AND status IN ('finished', 'partial');
    IF NOT FOUND THEN
        RETURN NULL;
    END IF;

    changed := valuation.changed_inputs(run);
    IF changed IS NOT NULL THEN
        RETURN 'its inputs have changed: ' || changed;
    END IF;

    SELECT * INTO standing FROM valuation.runs WHERE id = valuation.run_before(r.date, r.label);
    IF r.calibrate_only OR standing.id IS NULL OR standing.id = r.previous_run_id THEN
        RETURN NULL;
    END IF;

    -- A signed-off day need not be signed again because the day before was redone with the very same prices.
    IF standing.failed_trades + standing.carried_trades = 0 AND standing.markets IS NULL AND EXISTS (
        SELECT FROM valuation.runs used, valuation.sign_offs s
        WHERE used.id = r.previous_run_id AND used.fingerprint = standing.fingerprint AND s.run_id = run) THEN
        RETURN NULL;
    END IF;

    RETURN format('the run before it is now run %s, for %s', standing.id, to_char(standing.date, 'YYYY-MM-DD'));
END
$body$;
