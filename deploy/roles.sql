-- Three roles without login, for a database that 'batchval db migrate' has set up. Run this as the database's owner
-- after every upgrade. The first time, that user also needs CREATEROLE, unless someone who has it made the roles.
-- Then grant them: CREATE USER market_feed PASSWORD '...' IN ROLE batchval_feed;
-- A worker takes over from a frozen one by ending its sessions, so give all workers one user, or grant pg_signal_backend.
DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY ARRAY['batchval_feed', 'batchval_worker', 'batchval_reader'] LOOP
        IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = name) THEN
            EXECUTE format('CREATE ROLE %I NOLOGIN', name);
        END IF;
    END LOOP;
EXCEPTION WHEN insufficient_privilege THEN
    RAISE EXCEPTION 'Creating the role % needs CREATEROLE, which % lacks.', name, current_user;
END
$$;

-- A feed adds quotes, trades and events, by INSERT or with 'batchval import'.
GRANT USAGE ON SCHEMA market, valuation TO batchval_feed;
GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA market TO batchval_feed;
GRANT SELECT ON valuation.migrations TO batchval_feed;
GRANT INSERT ON valuation.actions TO batchval_feed;

-- A worker reads the inputs and writes runs. It can change neither the inputs nor the schema.
GRANT USAGE ON SCHEMA market, valuation, report, hangfire TO batchval_worker;
GRANT SELECT ON ALL TABLES IN SCHEMA market, report TO batchval_worker;
GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA valuation, hangfire TO batchval_worker;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA hangfire TO batchval_worker;
REVOKE INSERT, UPDATE, DELETE ON valuation.migrations FROM batchval_worker;
REVOKE UPDATE, DELETE ON valuation.sign_offs, valuation.acknowledgements, valuation.actions FROM batchval_worker;

-- A reader sees the inputs and published results, by SQL or with 'batchval runs', 'export', 'price' and 'diff'.
GRANT USAGE ON SCHEMA market, valuation, report TO batchval_reader;
GRANT SELECT ON ALL TABLES IN SCHEMA market, report TO batchval_reader;
GRANT SELECT ON valuation.migrations, valuation.runs, valuation.run_inputs, valuation.chunks, valuation.holiday_lists
    TO batchval_reader;
