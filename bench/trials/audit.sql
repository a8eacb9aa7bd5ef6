-- Every change to a job, and the process that made it. It commits with the change, so it misses none.
CREATE TABLE audit (
    seq     BIGINT GENERATED ALWAYS AS IDENTITY,
    job     TEXT,
    was     TEXT,
    status  TEXT,
    attempt BIGINT,
    lapsed  BOOLEAN,
    process TEXT DEFAULT current_setting('application_name')
);

CREATE FUNCTION audit_job() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    of_lookups CONSTANT TEXT[] := '{answers_due_at, answer_parts, result_bytes}';
    of_log CONSTANT TEXT[] := '{seed, seed_from, problem_hash, result_hash}';
BEGIN
    -- Lookups are prepared after a job's end. That may change their own columns, and no other.
    IF OLD.status = 'succeeded' AND to_jsonb(OLD) - of_lookups = to_jsonb(NEW) - of_lookups THEN
        RETURN NULL;
    END IF;
    -- These are written in the transaction that makes or ends the job, by a statement of their own.
    IF OLD.status <> 'running' AND to_jsonb(OLD) - of_log = to_jsonb(NEW) - of_log THEN
        RETURN NULL;
    END IF;
    INSERT INTO audit (job, was, status, attempt, lapsed)
    VALUES (NEW.id, OLD.status, NEW.status, NEW.attempt, NEW.lapses > OLD.lapses);
    RETURN NULL;
END
$$;

CREATE TRIGGER audit AFTER UPDATE ON jobs FOR EACH ROW EXECUTE FUNCTION audit_job();

CREATE VIEW claims AS SELECT * FROM audit WHERE was = 'queued' AND status = 'running';
CREATE VIEW ends AS SELECT * FROM audit WHERE status NOT IN ('queued', 'running');
CREATE VIEW held AS SELECT job, attempt, process FROM claims JOIN jobs USING (attempt)
    WHERE job = jobs.id AND jobs.status = 'running';

-- Writes to a running job by any process but the one that holds it.
CREATE VIEW trespasses AS SELECT audit.* FROM audit JOIN claims USING (job, attempt)
    WHERE audit.was = 'running' AND NOT audit.lapsed AND audit.process <> claims.process;
