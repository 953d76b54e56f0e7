-- The run that stands for the latest date before a day: the official one, or the newest what-if with the label.
CREATE OR REPLACE FUNCTION valuation.run_before(day date, wanted_label text) RETURNS bigint LANGUAGE plpgsql STABLE AS $body$
BEGIN
    IF wanted_label IS NULL THEN
        RETURN (SELECT id FROM valuation.runs WHERE official AND date < day ORDER BY date DESC LIMIT 1);
    END IF;
    RETURN (
        SELECT id FROM valuation.runs
        WHERE label = wanted_label AND date < day AND status IN ('finished', 'partial') AND NOT calibrate_only
        ORDER BY date DESC, id DESC LIMIT 1);
END
$body$;
