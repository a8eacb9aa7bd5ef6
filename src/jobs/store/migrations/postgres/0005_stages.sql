-- The columns of SQLite's migration 7.
ALTER TABLE publications
    ADD COLUMN reveal        TEXT NOT NULL DEFAULT 'seat',
    ADD COLUMN shown_columns TEXT NOT NULL DEFAULT '[]';

ALTER TABLE jobs ADD COLUMN name TEXT;
