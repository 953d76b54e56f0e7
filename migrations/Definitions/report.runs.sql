CREATE OR REPLACE VIEW report.runs AS
SELECT r.date, r.id AS run_id, r.status, r.official, r.label, r.trades, r.failed_trades, r.smiles, r.failed_smiles,
    r.failed_curves, r.warnings, r.created_at, r.finished_at, s.signed_by, s.signed_at, r.message, r.calibrate_only,
    r.markets, r.version, r.settings::jsonb, r.previous_run_id, r.carried_trades,
    o.reason IS NOT NULL AS outdated, o.reason AS outdated_reason,
    s.comment AS sign_off_comment, CASE WHEN s.id IS NOT NULL THEN s.outdated_reason IS NOT NULL END AS signed_outdated
FROM valuation.runs r
CROSS JOIN LATERAL (SELECT valuation.outdated_reason(r.id) AS reason OFFSET 0) o
LEFT JOIN LATERAL (SELECT * FROM valuation.sign_offs WHERE run_id = r.id ORDER BY id DESC LIMIT 1) s ON true;
