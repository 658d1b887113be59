CREATE TABLE city (id INTEGER PRIMARY KEY, name TEXT UNIQUE);
CREATE TABLE reading (city INTEGER REFERENCES city, day TEXT, degrees REAL, note BLOB);
INSERT INTO city (name) VALUES ('Zürich'), ('Oslo'), ('Lima'), ('東京');

WITH RECURSIVE counter (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < 5000)
INSERT INTO reading
SELECT n % 4 + 1, date('2020-01-01', n || ' days'), n * 7919 % 600 / 10.0 - 20, zeroblob(n % 300) FROM counter;
CREATE INDEX reading_by_day ON reading (day);

-- A small cache makes the changes reach the file, so that the rollback has to use the journal.
PRAGMA cache_size = 5;
BEGIN;
UPDATE reading SET degrees = 0;
ROLLBACK;

DELETE FROM reading WHERE rowid % 10 = 0;
SELECT changes();
VACUUM;
