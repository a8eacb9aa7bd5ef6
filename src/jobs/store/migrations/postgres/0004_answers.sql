-- The columns of SQLite's migration 6.
ALTER TABLE jobs
    ADD COLUMN answers_due_at BIGINT,
    ADD COLUMN answer_parts   BIGINT,
    ADD COLUMN result_bytes   BIGINT;

CREATE INDEX jobs_by_answers_due ON jobs (answers_due_at) WHERE answers_due_at IS NOT NULL;
