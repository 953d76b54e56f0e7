-- Whether a run had the data to raise a warning about a subject. One that is still under way may yet do so.
CREATE OR REPLACE FUNCTION valuation.had_data(run bigint, about text, subject text) RETURNS boolean
LANGUAGE plpgsql STABLE COST 1000 AS $body$
DECLARE
    r record;
BEGIN
    SELECT status, carried_trades + failed_trades AS unvalued INTO r FROM valuation.runs WHERE id = run;
    RETURN r.status = 'running' OR CASE about
        WHEN 'curve' THEN EXISTS (
            SELECT FROM valuation.curves WHERE run_id = run AND starts_with(subject || ' ', curve || ' '))
        WHEN 'smile' THEN EXISTS (
            SELECT FROM valuation.calibrations c WHERE run_id = run AND status <> 'failed' AND (
                subject IN (c.index || ' ' || kind, format('%s %s %sx%s', c.index, kind, expiry, tenor))
                OR (kind = 'caplet' AND starts_with(subject, c.index || ' cap '))))
        WHEN 'trade' THEN EXISTS (
            SELECT FROM valuation.prices
            WHERE run_id = run AND trade_id = subject COLLATE "C" AND "primary" AND status IN ('priced', 'expired'))
        WHEN 'unbooked-trade' THEN EXISTS (
            SELECT FROM valuation.run_inputs WHERE run_id = run AND cardinality(mark_ids || stray_event_ids) > 0)
        ELSE r.unvalued = 0 END;
END
$body$;
