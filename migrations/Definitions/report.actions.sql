CREATE OR REPLACE VIEW report.actions AS SELECT id, done_at, done_by, action, detail FROM valuation.actions;
