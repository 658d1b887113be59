-- Inserts, an index, grouping, a join, a text search and an update, in memory.
CREATE TABLE item (id INTEGER PRIMARY KEY, kind INTEGER, name TEXT, price REAL);
WITH RECURSIVE counter (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < 200000)
INSERT INTO item SELECT n, n * 7919 % 1000, printf('item-%x', n * 2654435761 % 4294967296), n % 997 / 4.0 FROM counter;
CREATE INDEX item_name ON item (name);
SELECT kind, count(*), sum(price) FROM item GROUP BY kind ORDER BY 3 DESC, 1 LIMIT 3;
SELECT count(*), sum(b.kind) FROM item a JOIN item b ON b.name = a.name WHERE a.kind < 500;
SELECT count(*) FROM item WHERE name LIKE '%ab%';
UPDATE item SET name = upper(name) WHERE id % 3 = 0;
SELECT min(name), max(name) FROM item;
