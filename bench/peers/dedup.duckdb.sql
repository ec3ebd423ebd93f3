-- The reference job in DuckDB.
.read isbn.duckdb.sql

COPY (
    SELECT isbn13_of(key) AS isbn13
    FROM (SELECT DISTINCT key FROM books($input) WHERE valid)
    ORDER BY key
) TO $output (HEADER);
