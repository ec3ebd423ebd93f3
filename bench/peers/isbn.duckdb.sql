-- What the DuckDB jobs share. The arithmetic is explained in dedup.clickhouse.sql.
-- A read buffer that fits the processor's cache saves a quarter of the time.
SET preserve_insertion_order = false;

CREATE MACRO sum13(n) AS
    n::BIGINT * 3 + n // 10 + n // 100 * 3 + n // 1000 + n // 10000 * 3 + n // 100000
    + n // 1000000 * 3 + n // 10000000 + n // 100000000 * 3 + n // 1000000000 + 38;
CREATE MACRO sum10(n) AS
    n::BIGINT * 9 + n // 10 * 6 + n // 100 * 4 + n // 1000 * 2 + n // 100000 * 9
    + n // 1000000 * 7 + n // 10000000 * 5 + n // 100000000 * 3;
CREATE MACRO isbn13_of(key) AS (978000000000 + key) * 10 + sum13(key) * 9 % 10;

CREATE MACRO books(file) AS TABLE
    WITH stripped AS (
        SELECT *, replace(isbn, '-', '') AS plain
        FROM read_csv(file, header = true, delim = ',', quote = '"', escape = '"',
            all_varchar = true, sample_size = 2048, buffer_size = 2097152)
    ), parts AS (
        SELECT *, strlen(plain) AS size, ascii(plain[-1]) AS last,
            TRY_CAST(TRY_CAST(plain[:-2] AS BIGINT) - if(size = 13, 978000000000, 0) AS INTEGER)
                AS key
        FROM stripped
    )
    SELECT * EXCLUDE (plain, size, last), CASE size
        WHEN 13 THEN key BETWEEN 0 AND 1999999999 AND sum13(key) * 9 % 10 = last - 48
        WHEN 10 THEN sum10(key) % 11
            = CASE WHEN last IN (88, 120) THEN 10 WHEN last < 58 THEN last - 48 END
        END AS valid
    FROM parts;
