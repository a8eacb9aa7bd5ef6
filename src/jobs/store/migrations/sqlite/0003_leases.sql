-- While a job runs: when its worker's claim ends unless it is renewed, and the solver's progress as JSON.
ALTER TABLE jobs ADD COLUMN lease_until INTEGER;
ALTER TABLE jobs ADD COLUMN progress TEXT;
-- How many workers were lost while they ran it.
ALTER TABLE jobs ADD COLUMN lapses INTEGER NOT NULL DEFAULT 0;
-- The request's Idempotency-Key, and a hash of what it asked for.
ALTER TABLE jobs ADD COLUMN request_key TEXT;
ALTER TABLE jobs ADD COLUMN request_hash TEXT;

DROP INDEX jobs_by_zone;
CREATE INDEX jobs_by_zone ON jobs (zone, id);
CREATE INDEX jobs_by_zone_and_status ON jobs (zone, status);
CREATE INDEX jobs_by_zone_and_start ON jobs (zone, started_at);
CREATE INDEX jobs_by_finish ON jobs (finished_at);
CREATE UNIQUE INDEX jobs_by_request ON jobs (zone, request_key);

-- Webhooks that have yet to be taken. target is a hash of the address, which can hold a secret.
CREATE TABLE deliveries (
    id     TEXT    NOT NULL PRIMARY KEY,
    target TEXT    NOT NULL,
    body   TEXT    NOT NULL,
    tries  INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER NOT NULL
) STRICT;

CREATE INDEX deliveries_by_turn ON deliveries (target, due_at);
