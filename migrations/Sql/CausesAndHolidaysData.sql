DROP VIEW valuation.pnl_sums;
DROP FUNCTION valuation.in_millionths;

-- Earlier releases said only in words what had happened to a trade, and what a failed one lacked.
UPDATE valuation.pnl SET change = CASE
    WHEN message IN ('new', 'ended', 'carried') THEN message
    WHEN message LIKE 'moved from %' THEN 'moved-in'
    WHEN message LIKE 'moved to %' THEN 'moved-out'
    WHEN message LIKE 'amended%' THEN 'amended'
    ELSE 'event' END
WHERE message IS NOT NULL AND trade_changes IS NOT NULL;

UPDATE valuation.prices SET (root_cause, failure_reason) = (
    SELECT coalesce(quotes, fixing),
        CASE WHEN quotes IS NOT NULL THEN 'missing-quotes' WHEN fixing IS NOT NULL THEN 'missing-fixing' END
    FROM substring(message FROM '(?:curve \S+ has no quotes|\S+ has no (?:swaption|cap) vols) for [0-9-]+') quotes,
        substring(message FROM 'the \S+ fixing of [0-9-]+ is missing') fixing)
WHERE status = 'failed' AND run_id = ANY(ARRAY(SELECT id FROM valuation.runs WHERE failed_trades > 0));

-- Their runs' settings left out most built-in indices, these overnight ones among them.
UPDATE valuation.run_inputs i SET overnight_indices = ARRAY(
    SELECT name FROM (
        SELECT DISTINCT ON (lower(name)) name, kind FROM (
            SELECT index.key, lower(term.value), 1
            FROM jsonb_each(r.settings::jsonb -> 'Indices') index, jsonb_each_text(index.value) term
            WHERE lower(term.key) = 'kind'
            UNION ALL
            SELECT unnest(ARRAY[
                'USD-FEDFUNDS', 'JPY-TONA', 'CHF-SARON', 'CAD-CORRA', 'AUD-AONIA', 'CLP-ICP', 'COP-IBR', 'EUR-EONIA']), 'overnight', 2
            WHERE r.settings::jsonb -> 'FurtherIndices' = 'true') stated (name, kind, rank)
        ORDER BY lower(name), rank) kinds
    WHERE kind = 'overnight')
FROM valuation.runs r WHERE r.id = i.run_id;
