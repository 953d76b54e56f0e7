-- Every table of inputs only grows, and logs the dates that its new rows bear on.
DO $body$
DECLARE
    name text;
BEGIN
    FOR name IN
        SELECT relname FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE relnamespace = 'market'::regnamespace AND relkind = 'r' AND attname = 'recorded_at' AND relname <> 'changes'
    LOOP
        EXECUTE format(
            'CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON market.%I '
                'EXECUTE FUNCTION market.refuse_change()', name);
        EXECUTE format(
            'CREATE OR REPLACE TRIGGER log_change AFTER INSERT ON market.%I REFERENCING NEW TABLE AS added '
                'EXECUTE FUNCTION market.log_change()', name);
    END LOOP;
END
$body$;
