-- merge in DuckDB, without the comparison of titles. The id column gives the rows' order.
.read isbn.duckdb.sql

COPY (
    SELECT isbn13_of(key) AS isbn13, arg_min(title, place) AS title,
        arg_min(author, place) AS contributor, arg_min(publisher, place) AS publisher,
        arg_min(year, place) AS published, arg_min(language, place) AS language,
        count(*) AS records
    FROM (SELECT *, id::INTEGER AS place FROM books($input) WHERE valid)
    GROUP BY key
    ORDER BY key
) TO $output (HEADER);
