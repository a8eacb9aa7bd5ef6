-- The columns and the table of SQLite's migration 5.
ALTER TABLE jobs
    ADD COLUMN base    TEXT,
    ADD COLUMN changes TEXT NOT NULL DEFAULT '[]';

CREATE TABLE publications (
    zone         TEXT COLLATE "C" NOT NULL,
    number       BIGINT NOT NULL,
    job          TEXT COLLATE "C" NOT NULL,
    published_at BIGINT NOT NULL,
    ended_at     BIGINT,
    replaced_by  TEXT,
    in_force     TEXT COLLATE "C" UNIQUE REFERENCES jobs (id),
    PRIMARY KEY (zone, number)
);

-- Every replica hears "published ID" when a job comes into force or goes out of it.
CREATE FUNCTION announce_publication() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('allot_jobs', 'published ' || NEW.job);
    RETURN NULL;
END
$$;

CREATE TRIGGER announce_publication AFTER INSERT OR UPDATE ON publications FOR EACH ROW
    EXECUTE FUNCTION announce_publication();
