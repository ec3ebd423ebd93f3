-- uniq in DuckDB, without the comparison of titles. The id column gives the rows' order.
.read isbn.duckdb.sql

COPY (
    SELECT DISTINCT ON (if(valid, key, -id::INTEGER)) * EXCLUDE (key, valid)
    FROM books($input)
    ORDER BY id::INTEGER
) TO $output (HEADER);
