CREATE SCHEMA IF NOT EXISTS report;

CREATE VIEW report.runs AS
    SELECT r.date, r.id AS run_id, r.status, r.official, r.label, r.trades, r.failed_trades, r.smiles, r.failed_smiles, r.failed_curves,
           r.warnings, r.created_at, r.finished_at, s.signed_by, s.signed_at, r.message, r.calibrate_only, r.markets, r.version,
           r.settings::jsonb, r.previous_run_id
    FROM valuation.runs r
    LEFT JOIN LATERAL (SELECT * FROM valuation.sign_offs WHERE run_id = r.id ORDER BY id DESC LIMIT 1) s ON true;

CREATE VIEW report.run_inputs AS
    SELECT r.date, r.id AS run_id, used.input_table, used.row_id, used.is_history
    FROM valuation.runs r
    JOIN valuation.run_inputs i ON i.run_id = r.id
    CROSS JOIN LATERAL (
        SELECT 'curve_quotes', unnest(i.curve_ids), false UNION ALL SELECT 'swaption_vols', unnest(i.swaption_vol_ids), false
        UNION ALL SELECT 'cap_vols', unnest(i.cap_vol_ids), false UNION ALL SELECT 'fixings', unnest(i.fixing_ids), false
        UNION ALL SELECT 'trades', unnest(c.trade_ids), false FROM valuation.chunks c WHERE c.run_id = r.id
        UNION ALL SELECT 'curve_quotes', unnest(i.history_curve_ids), true
        UNION ALL SELECT DISTINCT 'swaption_vols', unnest(i.history_swaption_vol_ids || i.previous_swaption_vol_ids), true
        UNION ALL SELECT 'cap_vols', unnest(i.previous_cap_vol_ids), true) used (input_table, row_id, is_history);

-- Results show only once their run is published, so a reader never sees part of one.
CREATE VIEW report.prices AS
    SELECT r.date, t.*, r.official FROM valuation.prices t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.calibrations AS
    SELECT r.date, t.*, r.official FROM valuation.calibrations t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.fits AS
    SELECT r.date, t.*, r.official FROM valuation.fits t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.curves AS
    SELECT r.date, t.*, r.official FROM valuation.curves t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.model_parameters AS
    SELECT r.date, t.*, r.official FROM valuation.model_parameters t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.warnings AS
    SELECT r.date, t.*, r.official FROM valuation.warnings t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.totals AS
    SELECT r.date, t.*, r.official FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.pnl AS
    SELECT r.date, t.*, r.official FROM valuation.pnl t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.scenarios AS
    SELECT r.date, t.*, r.official FROM valuation.scenarios t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.risk_factors AS
    SELECT r.date, t.*, r.official FROM valuation.risk_factors t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');
CREATE VIEW report.risk_buckets AS
    SELECT r.date, t.*, r.official FROM valuation.risk_buckets t JOIN valuation.runs r ON r.id = t.run_id WHERE r.status IN ('finished', 'partial');

-- A trade's buckets are stored as two arrays. These views unfold them.
CREATE VIEW report.sensitivities AS
    SELECT b.date, b.run_id, b.trade_id, f.measure, f.factor, f.bucket, u.value, f.number, b.official
    FROM report.risk_buckets b
    CROSS JOIN LATERAL unnest(b.numbers, b.amounts) u (number, value)
    JOIN valuation.risk_factors f ON f.run_id = b.run_id AND f.number = u.number;

CREATE VIEW report.sensitivity_totals AS
    SELECT s.date, s.run_id, p.book, p.currency, s.measure, s.factor, s.bucket, sum(s.value::numeric)::double precision AS value, s.number, s.official
    FROM report.sensitivities s
    JOIN valuation.prices p ON p.run_id = s.run_id AND p.trade_id = s.trade_id AND p."primary"
    GROUP BY s.date, s.run_id, p.book, p.currency, s.measure, s.factor, s.bucket, s.number, s.official;

CREATE VIEW report.actions AS SELECT id, done_at, done_by, action, detail FROM valuation.actions;
