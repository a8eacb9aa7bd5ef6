-- Times are milliseconds since 1970. warnings, summary and error are JSON.
CREATE TABLE jobs (
    seq            INTEGER PRIMARY KEY AUTOINCREMENT,
    id             TEXT    NOT NULL UNIQUE,
    zone           TEXT    NOT NULL,
    parent         TEXT,
    status         TEXT    NOT NULL,
    attempt        INTEGER NOT NULL DEFAULT 0,
    stop_requested INTEGER NOT NULL DEFAULT 0,
    created_at     INTEGER NOT NULL,
    started_at     INTEGER,
    finished_at    INTEGER,
    warnings       TEXT    NOT NULL,
    summary        TEXT,
    error          TEXT
) STRICT;

CREATE INDEX jobs_by_status ON jobs (status, seq);
CREATE INDEX jobs_by_zone ON jobs (zone, seq);

-- A job's packed zone and allotment, in parts, so that no row meets the limit on a value's size.
CREATE TABLE blobs (
    job   TEXT    NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    kind  TEXT    NOT NULL,
    part  INTEGER NOT NULL,
    bytes BLOB    NOT NULL,
    PRIMARY KEY (job, kind, part)
) STRICT;
