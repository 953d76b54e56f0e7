CREATE OR REPLACE VIEW report.curves AS
SELECT r.date, t.run_id, t.curve, t.pillar, t.discount_factor, t.zero_rate, t.instrument, t.tenor, t.quote, t.error,
    r.official, t.convexity, t.convexity_source, t.against
FROM valuation.curves t JOIN valuation.runs r ON r.id = t.run_id
WHERE r.status IN ('finished', 'partial');
