-- A large job's lookups are prepared after its end, as blobs of the kind 'answers'.
-- When some process is to prepare them, or to take over from one that has fallen silent.
ALTER TABLE jobs ADD COLUMN answers_due_at INTEGER;
-- Once they are all there: how many parts they have, and the memory that the whole result takes.
ALTER TABLE jobs ADD COLUMN answer_parts INTEGER;
ALTER TABLE jobs ADD COLUMN result_bytes INTEGER;

CREATE INDEX jobs_by_answers_due ON jobs (answers_due_at) WHERE answers_due_at IS NOT NULL;
