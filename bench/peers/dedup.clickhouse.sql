-- The reference job in ClickHouse: the sorted distinct valid ISBN-13s of a CSV file.
-- Modulo 10 or 11, a weighted sum of a number's digits is a weighted sum of its quotients by 1, 10,
-- 100..., which spares taking the digits apart. Inside, an ISBN is 32 bits: 0 or 1 for its prefix,
-- then the nine digits of its body.
INSERT INTO FUNCTION file($output, TSVWithNames, 'isbn13 UInt64')
WITH
    n -> n * 3 + intDiv(n, 10) + intDiv(n, 100) * 3 + intDiv(n, 1000) + intDiv(n, 10000) * 3
        + intDiv(n, 100000) + intDiv(n, 1000000) * 3 + intDiv(n, 10000000)
        + intDiv(n, 100000000) * 3 + intDiv(n, 1000000000) + 38 AS sum13,
    n -> n * 9 + intDiv(n, 10) * 6 + intDiv(n, 100) * 4 + intDiv(n, 1000) * 2
        + intDiv(n, 100000) * 9 + intDiv(n, 1000000) * 7 + intDiv(n, 10000000) * 5
        + intDiv(n, 100000000) * 3 AS sum10
SELECT (978000000000 + key) * 10 + sum13(key) * 9 % 10
FROM (
    WITH
        replaceAll(isbn, '-', '') AS plain,
        toUInt64OrZero(left(plain, -1)) AS digits,
        ascii(right(plain, 1)) AS last,
        last - 48 AS check,
        toUInt32(if(length(plain) = 13, digits - 978000000000, toInt64(digits))) AS key
    SELECT DISTINCT key
    FROM file($input, CSVWithNames, 'isbn String')
    WHERE (length(plain) = 13 AND digits BETWEEN 978000000000 AND 979999999999
            AND sum13(key) * 9 % 10 = check)
        OR (length(plain) = 10 AND digits > 0
            AND sum10(key) % 11 = multiIf(last = 88 OR last = 120, 10, check < 10, check, -1))
)
ORDER BY key
SETTINGS short_circuit_function_evaluation = 'disable'
