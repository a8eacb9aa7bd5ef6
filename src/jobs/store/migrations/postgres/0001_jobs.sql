-- The same tables as on SQLite, whose migrations say what each column holds.
CREATE TABLE jobs (
    seq            BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id             TEXT COLLATE "C" NOT NULL UNIQUE,
    zone           TEXT COLLATE "C" NOT NULL,
    parent         TEXT,
    status         TEXT   NOT NULL,
    attempt        BIGINT NOT NULL DEFAULT 0,
    stop_requested BIGINT NOT NULL DEFAULT 0,
    created_at     BIGINT NOT NULL,
    started_at     BIGINT,
    finished_at    BIGINT,
    warnings       TEXT   NOT NULL,
    summary        TEXT,
    error          TEXT,
    tables         TEXT   NOT NULL DEFAULT '[]',
    lease_until    BIGINT,
    progress       TEXT,
    lapses         BIGINT NOT NULL DEFAULT 0,
    request_key    TEXT,
    request_hash   TEXT
);

CREATE INDEX jobs_by_status ON jobs (status, seq);
CREATE INDEX jobs_by_zone ON jobs (zone, id);
CREATE INDEX jobs_by_zone_and_status ON jobs (zone, status);
CREATE INDEX jobs_by_zone_and_start ON jobs (zone, started_at);
CREATE INDEX jobs_by_finish ON jobs (finished_at);
CREATE UNIQUE INDEX jobs_by_request ON jobs (zone, request_key);

CREATE TABLE blobs (
    job   TEXT COLLATE "C" NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    kind  TEXT   NOT NULL,
    part  BIGINT NOT NULL,
    bytes BYTEA  NOT NULL,
    PRIMARY KEY (job, kind, part)
);

-- Compressing a zone takes longer than solving it. And ANALYZE would copy students into pg_statistic.
ALTER TABLE blobs ALTER COLUMN bytes SET STORAGE EXTERNAL;
ALTER TABLE blobs ALTER COLUMN bytes SET STATISTICS 0;

CREATE TABLE deliveries (
    id     TEXT   PRIMARY KEY,
    target TEXT   NOT NULL,
    body   TEXT   NOT NULL,
    tries  BIGINT NOT NULL DEFAULT 0,
    due_at BIGINT NOT NULL
);

CREATE INDEX deliveries_by_turn ON deliveries (target, due_at);

-- Every replica hears "STATUS ID" when a job changes, and "deleted ID" when it is gone.
CREATE FUNCTION announce_job() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('allot_jobs', CASE TG_OP WHEN 'DELETE' THEN 'deleted ' || OLD.id ELSE NEW.status || ' ' || NEW.id END);
    RETURN NULL;
END
$$;

CREATE TRIGGER announce_arrival AFTER INSERT OR DELETE ON jobs FOR EACH ROW EXECUTE FUNCTION announce_job();
CREATE TRIGGER announce_change AFTER UPDATE ON jobs FOR EACH ROW
    WHEN ((OLD.status, OLD.stop_requested, OLD.progress) IS DISTINCT FROM (NEW.status, NEW.stop_requested, NEW.progress))
    EXECUTE FUNCTION announce_job();
