PRAGMA integrity_check;
SELECT name, count(*), round(avg(degrees), 3), min(day), sum(length(note))
FROM reading JOIN city ON city.id = reading.city GROUP BY name ORDER BY name;
SELECT day, degrees, rank() OVER (ORDER BY degrees DESC) FROM reading WHERE day LIKE '2024-02-2_' ORDER BY day;
SELECT json_group_array(name), printf('%.2f %lld', 2.0 / 3, 1 << 62) FROM city;
