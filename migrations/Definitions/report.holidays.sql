-- Of the built-in calendars, as each run had them. A user's own are in the run's settings.
CREATE OR REPLACE VIEW report.holidays AS
SELECT r.date, r.id AS run_id, used.calendar, unnest(l.holidays) AS holiday
FROM valuation.runs r
CROSS JOIN LATERAL jsonb_each_text(r.settings::jsonb #> '{BuiltIn,Holidays}') used (calendar, digest)
JOIN valuation.holiday_lists l ON l.digest = used.digest;
