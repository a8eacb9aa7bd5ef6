-- How the problem's tables were understood, as JSON.
ALTER TABLE jobs ADD COLUMN tables TEXT NOT NULL DEFAULT '[]';
