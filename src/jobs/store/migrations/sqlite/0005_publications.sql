-- The job whose seats a revision started from, where that is not its parent.
ALTER TABLE jobs ADD COLUMN base TEXT;
-- What a revision changed, as JSON.
ALTER TABLE jobs ADD COLUMN changes TEXT NOT NULL DEFAULT '[]';

-- Each time that a job was in force. A row outlives its job.
CREATE TABLE publications (
    zone         TEXT    NOT NULL,
    -- From 1 in each zone. Of two replicas that race for a number, one fails.
    number       INTEGER NOT NULL,
    job          TEXT    NOT NULL,
    published_at INTEGER NOT NULL,
    ended_at     INTEGER,
    replaced_by  TEXT,
    -- The job again, until it ends. So nothing can delete a job that is in force.
    in_force     TEXT    UNIQUE REFERENCES jobs (id),
    PRIMARY KEY (zone, number)
) STRICT;
