CREATE OR REPLACE VIEW report.run_inputs AS
SELECT r.date, r.id AS run_id, used.input_table, used.row_id, used.is_history
FROM valuation.runs r JOIN valuation.run_inputs i ON i.run_id = r.id
CROSS JOIN LATERAL (
    SELECT 'curve_quotes', unnest(i.curve_ids), false
    UNION ALL SELECT 'swaption_vols', unnest(i.swaption_vol_ids), false
    UNION ALL SELECT 'cap_vols', unnest(i.cap_vol_ids), false
    UNION ALL SELECT 'fixings', unnest(i.fixing_ids), false
    UNION ALL SELECT 'trades', unnest(c.trade_ids), false FROM valuation.chunks c WHERE c.run_id = r.id
    UNION ALL SELECT 'events', unnest(i.event_ids), false
    UNION ALL SELECT 'marks', unnest(i.mark_ids), false
    UNION ALL SELECT 'fx_rates', f.id, f.date < r.date FROM market.fx_rates f
        WHERE f.id = ANY(i.fx_rate_ids || i.previous_fx_rate_ids)
    UNION ALL SELECT DISTINCT 'curve_quotes', unnest(i.history_curve_ids || i.previous_curve_ids || i.skipped_curve_ids), true
    UNION ALL SELECT DISTINCT 'swaption_vols', unnest(i.history_swaption_vol_ids || i.previous_swaption_vol_ids), true
    UNION ALL SELECT DISTINCT 'cap_vols', unnest(i.history_cap_vol_ids || i.previous_cap_vol_ids), true
) used (input_table, row_id, is_history);
