-- A run's profit with those of the runs that stand for the year's earlier dates. Where one of them is explained against
-- another run than stands before it, what that leaves out of the sum is a line of its own.
CREATE OR REPLACE VIEW report.period_pnl AS
SELECT r.date, r.id AS run_id, sums.*, r.official
FROM valuation.runs r
CROSS JOIN LATERAL (
    WITH days AS MATERIALIZED (
        SELECT id, date, previous_run_id, valuation.run_before(date, r.label) AS standing_id,
            valuation.outdated_reason(id) IS NOT NULL AS is_outdated FROM (
            SELECT r.id, r.date, r.previous_run_id
            UNION ALL (
                SELECT DISTINCT ON (date) id, date, previous_run_id FROM valuation.runs d
                WHERE d.date >= date_trunc('year', r.date::timestamp)::date AND d.date < r.date
                    AND d.status IN ('finished', 'partial') AND NOT d.calibrate_only
                    AND (d.label = r.label OR (r.label IS NULL AND d.official))
                ORDER BY date, id DESC)) standing),
    lines AS (
        SELECT d.date, t.book, t.currency, 'profit' AS line, t.profit::numeric, t.reporting_currency,
            t.reporting_profit::numeric, t.fx_effect::numeric, t.trades_without_profit,
            d.previous_run_id IS NOT NULL AND t.profit IS NULL AND t.trades_without_profit = 0 AS is_unexplained
        FROM days d JOIN valuation.totals t ON t.run_id = d.id
        UNION ALL
        SELECT d.date, gap.book COLLATE "C", gap.currency COLLATE "C", 'restatement', gap.profit, fx.reporting_currency,
            gap.profit * fx.rate::numeric, 0, 0, false
        FROM days d CROSS JOIN LATERAL valuation.profit_between(d.standing_id, coalesce(d.previous_run_id, d.id)) gap
        LEFT JOIN valuation.conversions fx ON fx.run_id = d.id AND fx.currency = gap.currency COLLATE "C"
        WHERE d.standing_id IS NOT NULL AND d.standing_id IS DISTINCT FROM d.previous_run_id AND abs(gap.profit) >= 0.005),
    spans AS (
        SELECT lines.*, date = r.date AS in_day, date >= date_trunc('month', r.date::timestamp) AS in_month,
            profit IS NOT NULL AND (reporting_profit + fx_effect IS NULL OR reporting_currency IS DISTINCT FROM reporting) AS lacks_fx,
            reporting
        FROM lines, (SELECT upper(r.settings::jsonb ->> 'ReportingCurrency') COLLATE "C") own (reporting))
    SELECT book, currency,
        CASE WHEN bool_or(in_day) THEN sum(profit) FILTER (WHERE in_day) ELSE 0 END::double precision AS day,
        CASE WHEN bool_or(in_month) THEN sum(profit) FILTER (WHERE in_month) ELSE 0 END::double precision AS month_to_date,
        sum(profit)::double precision AS year_to_date,
        line,
        nullif(concat_ws('; ',
            CASE WHEN line = 'restatement' THEN 'the day before was restated for '
                || string_agg(to_char(date, 'YYYY-MM-DD'), ', ' ORDER BY date) END,
            'it leaves out the profit of ' || nullif(sum(trades_without_profit) FILTER (WHERE in_day), 0) || ' of today''s trades',
            'it leaves out ' || nullif(count(*) FILTER (WHERE is_unexplained), 0) || ' days that have no explain',
            'it rests on outdated runs, the first for ' || (SELECT to_char(min(date), 'YYYY-MM-DD') FROM days WHERE is_outdated),
            'it lacks an opening or closing rate into ' || reporting || ' for the profit of ' || to_char(max(date) FILTER (WHERE lacks_fx), 'YYYY-MM-DD')
        ), '') AS message,
        reporting AS reporting_currency,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_day)
            THEN coalesce(sum(reporting_profit) FILTER (WHERE in_day), 0) END::double precision AS reporting_day,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_month)
            THEN coalesce(sum(reporting_profit) FILTER (WHERE in_month), 0) END::double precision AS reporting_month_to_date,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx)
            THEN coalesce(sum(reporting_profit), 0) END::double precision AS reporting_year_to_date,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_day)
            THEN coalesce(sum(fx_effect) FILTER (WHERE in_day), 0) END::double precision AS fx_effect_day,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx AND in_month)
            THEN coalesce(sum(fx_effect) FILTER (WHERE in_month), 0) END::double precision AS fx_effect_month_to_date,
        CASE WHEN reporting IS NOT NULL AND NOT bool_or(lacks_fx)
            THEN coalesce(sum(fx_effect), 0) END::double precision AS fx_effect_year_to_date,
        (SELECT bool_or(is_outdated) FROM days) AS outdated
    FROM spans GROUP BY book, currency, line, reporting) sums
WHERE r.status IN ('finished', 'partial') AND NOT r.calibrate_only;
