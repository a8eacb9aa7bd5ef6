-- How much a publication tells candidates: 'city' or 'seat'.
ALTER TABLE publications ADD COLUMN reveal TEXT NOT NULL DEFAULT 'seat';
-- The headers of the kept columns that a lookup key gets, as JSON.
ALTER TABLE publications ADD COLUMN shown_columns TEXT NOT NULL DEFAULT '[]';
-- What the board calls the job.
ALTER TABLE jobs ADD COLUMN name TEXT;
