-- What the log says of a job. The seed is text, since it may not fit a signed integer.
ALTER TABLE jobs ADD COLUMN seed TEXT;
ALTER TABLE jobs ADD COLUMN seed_from TEXT;
ALTER TABLE jobs ADD COLUMN problem_hash TEXT;
ALTER TABLE jobs ADD COLUMN result_hash TEXT;

-- The job's two hashes again, since a publication outlives its job.
ALTER TABLE publications ADD COLUMN problem_hash TEXT;
ALTER TABLE publications ADD COLUMN result_hash TEXT;

-- Each zone's log. No row is ever changed or deleted.
CREATE TABLE log_entries (
    zone   TEXT    NOT NULL,
    -- From 1 in each zone.
    number INTEGER NOT NULL,
    -- The whole entry as JSON, just as it was hashed.
    entry  TEXT    NOT NULL,
    hash   TEXT    NOT NULL,
    PRIMARY KEY (zone, number)
) STRICT;
