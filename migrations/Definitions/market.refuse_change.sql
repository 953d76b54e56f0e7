-- Nothing is overwritten: runs refer to these rows by id.
CREATE OR REPLACE FUNCTION market.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    RAISE EXCEPTION 'rows of %.% are never changed or removed', TG_TABLE_SCHEMA, TG_TABLE_NAME
        USING HINT = 'Insert the corrected row, or the same row with withdrawn = true.', ERRCODE = 'integrity_constraint_violation';
END
$body$;
