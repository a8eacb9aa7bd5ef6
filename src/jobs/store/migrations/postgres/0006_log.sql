-- The columns and the table of SQLite's migration 8.
ALTER TABLE jobs
    ADD COLUMN seed         TEXT,
    ADD COLUMN seed_from    TEXT,
    ADD COLUMN problem_hash TEXT,
    ADD COLUMN result_hash  TEXT;

ALTER TABLE publications
    ADD COLUMN problem_hash TEXT,
    ADD COLUMN result_hash  TEXT;

CREATE TABLE log_entries (
    zone   TEXT COLLATE "C" NOT NULL,
    number BIGINT NOT NULL,
    entry  TEXT   NOT NULL,
    hash   TEXT   NOT NULL,
    PRIMARY KEY (zone, number)
);
