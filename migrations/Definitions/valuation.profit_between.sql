-- Each run names the one that it is explained against, so the profits along such a chain add up by construction.
-- This gives one chain's sum less another's. Only the runs after their last common one count, and a chain's first run
-- counts with its value.
CREATE OR REPLACE FUNCTION valuation.profit_between(opening bigint, closing bigint)
RETURNS TABLE (book text, currency text, profit numeric) LANGUAGE plpgsql STABLE AS $body$
DECLARE
    openings bigint[] := '{}';
    closings bigint[] := '{}';
BEGIN
    WHILE opening IS DISTINCT FROM closing LOOP
        IF closing IS NULL OR (SELECT date FROM valuation.runs WHERE id = opening) > (SELECT date FROM valuation.runs WHERE id = closing) THEN
            openings := openings || opening;
            opening := (SELECT previous_run_id FROM valuation.runs WHERE id = opening);
        ELSE
            closings := closings || closing;
            closing := (SELECT previous_run_id FROM valuation.runs WHERE id = closing);
        END IF;
    END LOOP;

    RETURN QUERY
    SELECT t.book COLLATE "default", t.currency COLLATE "default",
        sum(CASE WHEN r.id = ANY(closings) THEN 1 ELSE -1 END
            * (CASE WHEN r.previous_run_id IS NULL THEN t.npv ELSE t.profit END)::numeric)
    FROM valuation.runs r JOIN report.totals t ON t.run_id = r.id
    WHERE r.id = ANY(openings || closings) GROUP BY 1, 2;
END
$body$;
